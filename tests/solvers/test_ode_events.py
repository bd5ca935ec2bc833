import numpy as np
import pytest
from odes import CASES, final, ode

from hbvrep import ComputationError, InputError, load_model, simulate
from hbvrep.solvers.ode import solve

pytestmark = pytest.mark.filterwarnings("error::hbvrep.errors.AccuracyWarning")


def clock(events, end=10):
    return ode({"x": 1, "n": 0}, {"x": 0, "n": 0}, end, events=events)


def test_a_season_campaigns_and_an_alarm():
    model = load_model(CASES / "models/campaigns.yaml")
    assert final(model) == pytest.approx([0.21953742, 0.07993269, 0.70052989], abs=1e-8)
    shown = simulate(model, at=[0, 3, 5.5], show=["response", "beta"])
    assert shown.to_dataarray().values.tolist() == [[1, 0.6, 0.6], [4, 2, 5]]
    assert {1, 2, 3, 3.25, 4, 5} <= set(solve(model).steps)


@pytest.mark.parametrize(
    ("trigger", "counts"),
    [
        ({"at": [0, 5]}, [1, 2, 2]),
        ({"at": 0, "every": 2.5}, [1, 3, 5]),
        ({"when": "t >= 5"}, [0, 1, 1]),
        ({"when": "t > 5"}, [0, 0, 1]),
        ({"when": "t == 5"}, [0, 1, 1]),
        ({"when": "t > 0"}, [0, 1, 1]),
        ({"when": "x < 3"}, [0, 0, 0]),
        ({"when": "x < 3", "at_start": True}, [1, 1, 1]),
        ({"when": "sin(pi*t) > 0.999999"}, [0, 3, 5]),
        ({"when": "(x - 3.3)^2 < 1e-10"}, [0, 1, 1]),
        ({"when": "sin(50*x) > 0.5"}, [0, 40, 80]),
    ],
)
def test_when_an_event_happens(trigger, counts):
    model = clock({"count": {**trigger, "set": {"n": "n + 1"}}})
    assert simulate(model, at=[0, 5, 10])["n"].values.tolist() == counts


def test_a_condition_is_landed_on():
    model = ode(
        {"y": "y", "hit": 0}, {"y": 1, "hit": 0}, 2, events={"e": {"when": "y > 3", "set": {"hit": "t"}}}
    )
    assert final(model)[1] == pytest.approx(np.log(3), rel=1e-10)


def test_right_hand_sides_are_read_first_and_events_cascade():
    events = {"then": {"when": "n > 1", "set": {"n": "10*n"}}, "swap": {"at": 4, "set": {"x": "n", "n": "x"}}}
    assert final(clock(events)) == pytest.approx([6, 40])


@pytest.mark.parametrize(("simultaneous", "right"), [(False, 21), (True, 1)])
def test_events_at_one_instant_run_in_order(simultaneous, right):
    events = {
        "a": {"at": 1, "set": {"n": 2}},
        "b": {"when": "t >= 1", "set": {"n": "10*n + 1"}, "simultaneous": simultaneous},
    }
    assert final(clock(events))[1] == right


def test_an_event_may_time_a_short_pulse():
    model = ode(
        {"x": 1, "y": "exp(-(100*(t - due))^2)"},
        {"x": 0, "y": 1},
        1000,
        parameters={"due": 5000},
        events={"plan": {"when": "x > 300", "set": {"due": "t + 77"}}},
    )
    assert final(model)[1] == pytest.approx(1 + np.sqrt(np.pi) / 100, rel=1e-9)


def test_steps_in_a_state():
    model = ode({"x": "piecewise(-1, x > 0, 0)", "y": "floor(x) + ceil(x)"}, {"x": 3, "y": 0}, 5)
    assert final(model, show=["y"]) == pytest.approx([9], abs=1e-9)


@pytest.mark.parametrize(
    ("events", "cause"),
    [
        ({"e": {"at": 2, "set": {"x": "n/n"}}}, "x in the event 'e' is 0/0 at t = 2"),
        ({"e": {"when": "x > 1", "set": {"x": "1 - 0.5^n", "n": "n + 1"}}}, "without end at t = 3"),
        (
            {"on": {"when": "x > 1 and n < 1", "set": {"n": 1}}, "off": {"when": "n >= 1", "set": {"n": 0}}},
            "at t = 1, events are past the limit",
        ),
    ],
)
def test_events_that_cannot_go_on(events, cause, monkeypatch):
    monkeypatch.setattr("hbvrep.limits.EVENTS", 1000)
    with pytest.raises(ComputationError, match=cause):
        simulate(clock(events))


def test_a_fixed_step_refuses_events():
    with pytest.raises(InputError, match="events"):
        simulate(clock({"e": {"at": 1, "set": {"n": 1}}}).with_values({"time.step": 1}), method="rk4")


@pytest.mark.parametrize("when", ["t == 0", "t <= 0", "t > 0"])
def test_a_condition_that_turns_just_after_the_start(when):
    dose = {"when": when, "set": {"V": "V + 2"}, "at_start": True}
    data = {"equations": {"I": "V - I", "V": "-V"}, "initial": {"I": 0, "V": 0}, "time": {"end": 10}}
    run = simulate(load_model(data | {"events": {"dose": dose}}), at=[1])
    assert run["I"].item() == pytest.approx(2 / np.e, rel=1e-9)
