import numpy as np
import pytest
from odes import ode

from hbvrep.runs.kinds import simulate as kind

PLAIN = {"method": "accurate", "scales": [], "towards": None, "partial": False}


def sir(**names):
    s, i = names.get("S", "S"), names.get("I", "I")
    equations = {s: f"mu - beta*{s}*{i} - mu*{s}", i: f"beta*{s}*{i} - {i}"}
    more = {
        "parameters": {"beta": 2, "mu": names.get("mu", 0.5)},
        "infected": [i],
        "new_infections": {i: f"beta*{s}*{i}"},
    }
    return ode(equations, {s: 0.999, i: 0.001}, 500, **more)


def test_stored_times_show_every_cycle_and_no_beat():
    run = kind.compute(ode({"X": "2*pi*cos(2*pi*t)"}, {"X": 0}, 1000), **PLAIN)
    times = np.random.default_rng(0).uniform(0, 1000, 20_000)
    assert abs(np.interp(times, run["t"], run["X"]) - np.sin(2 * np.pi * times)).max() < 3e-3
    assert run.sizes["t"] < 100_000


def test_both_sides_of_a_jump_are_stored_with_what_it_sets():
    events = {"halve": {"when": "y > 0.3337", "set": {"y": 0, "k": 0}}}
    run = kind.compute(ode({"y": "k"}, {"y": 0}, parameters={"k": 1}, events=events), **PLAIN)
    jump = run.sel(t=slice(0.3337 - 1e-9, 0.3337 + 1e-9))
    assert jump["y"].values == pytest.approx([0.3337, 0])
    assert jump["k"].values.tolist() == [1, 0]


@pytest.mark.parametrize("points", [3, 100, 2000])
def test_a_sweep_keeps_its_peaks(points):
    grid = {"beta": np.linspace(3, 30, points).tolist()}
    parts = [kind.compute_points(sir(mu=0), grid, range(part, 3), **PLAIN) for part in (0, 2)]
    beta = np.array(grid["beta"][:3])
    peaks = 1 - (1 + np.log(0.999 * beta)) / beta
    assert parts[0]["t"].equals(parts[1]["t"])
    assert parts[0]["greatest"].sel(state="I").values == pytest.approx(peaks, rel=1e-9)
    assert parts[0]["I"].max("t").values == pytest.approx(peaks, rel=1e-9 if points <= 100 else 1e-2)


def test_results_give_way_to_states_of_the_same_name():
    model, settings = sir(S="distance", I="equilibrium"), PLAIN | {"towards": "endemic", "scales": [1, 2]}
    run = kind.compute(model, **settings)
    assert run["distance"].sel(t=0).values == pytest.approx([0.999, 1.998])
    assert run["equilibrium_"].values == pytest.approx([0.5, 0.25])
    assert run["distance_"].sel(start=1, t=[0, 500]).values == pytest.approx([0.998, 0], abs=1e-9)
    course = kind.course(model, tighter=1, **settings)
    assert abs(course.at(run["t"].values) - run).to_dataarray().max() < 1e-8
    assert course.run.attrs["equilibrium"] == "endemic"


@pytest.mark.parametrize("method", ["accurate", "rk4"])
def test_each_start_goes_as_far_as_it_can(method):
    model = ode({"y": "y^2"}, {"y": 1}, 2).with_values({"time.step": 0.01})
    run = kind.compute(model, **PLAIN | {"method": method, "scales": [0.25, 1], "partial": True})
    assert run["y"].isel(t=-1).values == pytest.approx([0.5, np.nan], nan_ok=True)
    assert "blows up" in run.attrs["outcome"]
