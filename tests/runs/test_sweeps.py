import numpy as np
import pytest

from hbvrep import load_model, load_run
from hbvrep.errors import AccuracyWarning
from hbvrep.runs import times
from hbvrep.runs.compute import compute, compute_part, gather
from hbvrep.runs.kinds import simulate
from hbvrep.runs.setup import RunSpec
from hbvrep.runs.store import save_run

# A brief epidemic in a long run. Its state is called `point`, a word that a sweep must leave to the user.
SIR = {
    "parameters": {"beta": 2, "gamma": 0.5},
    "equations": {"S": "-beta*S*point", "point": "beta*S*point - gamma*point"},
    "initial": {"S": 0.999, "point": 0.001},
    "time": {"end": 1000},
}
BETAS = np.array([1.0, 2.0, 3.0, 4.0])
PEAKS = 1 - 0.5 / BETAS * (1 + np.log(0.999 * BETAS / 0.5))


@pytest.fixture(params=["batch", "loop"])
def sweep(request, monkeypatch):
    if request.param == "loop":
        monkeypatch.delattr(simulate, "compute_points", raising=False)
    settings = simulate.Simulate(kind="simulate").model_dump(exclude={"kind", *simulate.Run.model_fields})
    return lambda **grid: RunSpec("simulate", load_model(SIR), settings, grid)


def test_a_sweep_keeps_its_peaks_whole_and_in_stored_parts(sweep, tmp_path):
    spec = sweep(beta=BETAS.tolist())
    whole = compute(spec)
    assert whole["point"].max("t").values == pytest.approx(PEAKS, rel=1e-5)
    # S + I - (gamma/beta) log S is constant, at another run's times too.
    constant = whole["S"] + whole["point"] - 0.5 / whole["beta"] * np.log(whole["S"] / 0.999)
    assert float(abs(constant - 1).max()) < 1e-3
    for part in range(3):
        save_run(compute_part(spec, part, 3), tmp_path / f"{part}.nc")
    assert gather(spec, [load_run(tmp_path / f"{part}.nc") for part in range(3)]).identical(whole)


@pytest.mark.parametrize("sweep", ["loop"], indirect=True)
def test_a_sweep_with_room_for_few_times_still_keeps_its_peaks(sweep, monkeypatch):
    monkeypatch.setattr(times, "_MOST", 40)
    found = compute(sweep(beta=BETAS.tolist()))
    assert found.sizes["t"] <= 80
    assert found["point"].max("t").values == pytest.approx(PEAKS, rel=1e-5)


@pytest.mark.parametrize("sweep", ["loop"], indirect=True)
def test_a_sweep_with_no_room_for_its_peaks_says_where_they_are(sweep, monkeypatch):
    monkeypatch.setattr(times, "_MOST", 4)
    with pytest.warns(AccuracyWarning, match="miss a peak"):
        found = compute(sweep(beta=BETAS.tolist()))
    assert found["greatest"].sel(state="point").values == pytest.approx(PEAKS, rel=1e-5)


def test_a_shorter_run_of_a_sweep_ends_where_it_ends(sweep):
    found = compute(sweep(**{"time.end": [5.0, 10.0]}))["S"].sel({"time.end": 5})
    assert float(found.dropna("t")["t"][-1]) == 5
