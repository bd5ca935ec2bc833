import numpy as np
import pytest
from odes import CASES, final, ode

from hbvrep import load_model, simulate

pytestmark = pytest.mark.filterwarnings("error::hbvrep.errors.AccuracyWarning")


@pytest.mark.parametrize(("case", "right"), [("trough", 114525.968), ("trough-fractions", 0.53099307)])
def test_the_next_wave_comes_on_time(case, right):
    assert final(load_model(CASES / f"faults/{case}.yaml"))[0] == pytest.approx(right, rel=1e-8)


@pytest.mark.parametrize("end", [20, 200])
@pytest.mark.parametrize(
    "incidence",
    [
        "I",
        "I/(1 + 1e-15*I)",
        "(1 - exp(-1e-15*I))*1e15",
        "log(1 + 1e-15*I)*1e15",
        "tanh(1e-15*I)*1e15",
        "min(I, 5)",
        "sqrt(I^2)",
    ],
)
def test_infection_regrows_from_any_depth(incidence, end):
    """I = exp(t² − end·t) falls to 1e-44 or to 1e-4343, and comes back to 1."""
    model = ode({"I": f"2*t*{incidence} - {end}*I"}, {"I": 1}, end)
    run = simulate(model, at=[2, end - 1, end])
    assert np.log(run["I"].values) == pytest.approx([4 - 2 * end, 1 - end, 0], abs=1e-7)


def test_a_chain_sinks_together():
    model = ode({"E": "(2*t - 201)*E + I", "I": "(2*t - 201)*I + E"}, {"E": 0, "I": 2}, 200)
    assert final(model) == pytest.approx([1, 1], rel=1e-7)


def test_events_and_new_flows_act_in_the_depths():
    """At 1e-2172, half of I is removed and the rest starts to drain into J, which was 0."""
    model = ode(
        {"I": "(2*t - 200)*I - k*I", "J": "(2*t - 200)*J + k*I"},
        {"I": 1, "J": 0},
        200,
        parameters={"k": 0},
        events={"cull": {"at": 30, "set": {"I": "I/2", "k": 0.01}}},
    )
    assert final(model) == pytest.approx([np.exp(-1.7) / 2, (1 - np.exp(-1.7)) / 2], rel=1e-7)


@pytest.mark.parametrize(
    ("inflow", "right"), [("max(0, t - 1000)", 1.96), ("piecewise(1, t > 1000, 0)", 0.2)]
)
def test_an_import_lifts_a_state_out_of_the_depths(inflow, right):
    assert final(ode({"I": f"{inflow} - 5*I"}, {"I": 1}, 1010)) == pytest.approx([right], rel=1e-9)


def test_a_tiny_seed_grows_from_zero():
    model = ode({"A": "-A", "B": "1e-60*A + B"}, {"A": 1, "B": 0}, 140)
    assert final(model)[1] == pytest.approx(1e-60 * np.sinh(140), rel=1e-8)


@pytest.mark.parametrize("power", [0.1, 0.5, 0.9, 0.999])
def test_a_state_that_reaches_zero_stays_there(power):
    empty = 1 / (1 - power)
    run = simulate(ode({"S": f"-S^{power}"}, {"S": 1}, 2 * empty), at=[empty / 4, 1.01 * empty, 2 * empty])
    assert run["S"].values == pytest.approx([0.75**empty, 0, 0], rel=1e-7, abs=0)


def test_a_state_may_turn_negative_in_the_depths():
    model = ode({"x": "(2*t - 100)*x + v", "v": "(2*t - 100)*v - x"}, {"x": 1, "v": 0}, 100)
    assert final(model) == pytest.approx([np.cos(100), -np.sin(100)], rel=1e-6)


def test_a_long_chain_of_empty_stages():
    equations = {f"y{i}": f"{f'y{i - 1}' if i else 0} - y{i}" for i in range(20)}
    poisson = np.exp(-5) * np.cumprod([1, *(5 / np.arange(1, 20))])
    model = ode(equations, dict.fromkeys(equations, 0) | {"y0": 1}, 5)
    assert final(model) == pytest.approx(poisson, rel=1e-8, abs=0)
