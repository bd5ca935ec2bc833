import numpy as np
import pytest
import roadrunner
from support import PAPERS, ROOT

from hbvrep import load_model, simulate
from hbvrep.model.sbml.export import to_sbml


def assert_second_engine_agrees(model):
    engine = roadrunner.RoadRunner(to_sbml(model))
    engine.integrator.relative_tolerance, engine.integrator.absolute_tolerance = 1e-12, 1e-20
    engine.integrator.maximum_num_steps = 1_000_000
    engine.timeCourseSelections = ["time", *engine.model.getFloatingSpeciesIds()]
    theirs = np.array(engine.simulate(0, model.end, 51))
    ours = simulate(model, at=theirs[:, 0])
    for column, state in enumerate(model.states, start=1):
        assert np.abs(theirs[:, column] - ours[state].values).max() <= 1e-6 * np.abs(ours[state].values).max()


@pytest.mark.parametrize(
    "path", sorted(PAPERS.glob("*/models/*.yaml")), ids=lambda p: f"{p.parent.parent.name}-{p.stem}"
)
def test_libroadrunner_reproduces_each_model(path):
    model = load_model(path)
    uniform = {state: i + 1 for i, state in enumerate(model.states)} if model.space else {}
    assert_second_engine_agrees(model.with_values(uniform | dict.fromkeys(model.controls, 0.1)))


def test_every_function_time_and_awkward_names():
    rate = "log(2 + β)*sqrt(time) + abs(sin(t)) - min(1, μ, 3)*max(0.5, cos(t))^2"
    rate += " + tanh(t)/cosh(1) + sinh(0.1)*tan(pi/5)"
    model = {
        "name": "<b> & co",
        "parameters": {"β": 0.3, "beta": 2, "time": 4},
        "definitions": {"forcing": rate},
        "equations": {"μ": "forcing - beta*exp(-t)*μ"},
        "initial": {"μ": "2*beta"},
        "time": {"end": 3},
    }
    assert_second_engine_agrees(load_model(model))


def test_steps_and_events():
    model = load_model(ROOT / "tests/cases/models/campaigns.yaml")
    assert_second_engine_agrees(model.with_values({"time.end": 5.51}))
