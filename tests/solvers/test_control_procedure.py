"""Printed procedures, against closed forms and schemes written out in plain Python."""

import math

import numpy as np
import pytest

from hbvrep.errors import InputError
from hbvrep.model.file import load_model
from hbvrep.model.parser import parse
from hbvrep.solvers.control.procedure import follow_procedure


def follow(
    rate, objective, adjoint, law, *, end=4, start=0, bounds=(0, 5), scheme="rk4", step=0.01, **options
):
    model = load_model(
        {
            "equations": {"x": rate},
            "initial": {"x": start},
            "time": {"end": end},
            "controls": {"u": {"min": bounds[0], "max": bounds[1], "default": 0}},
            "objective": objective,
        }
    )
    return follow_procedure(
        model, adjoint={"p": parse(adjoint)}, laws={"u": parse(law)}, scheme=scheme, step=step, **options
    )


@pytest.mark.parametrize(("scheme", "error"), [("rk4", 1e-7), ("euler", 1e-3), ("semi-implicit", 1e-3)])
def test_correct_equations_give_the_optimum(scheme, error):
    result = follow("x + u", "u^2 - x - u", "1 - p", "(1 - p)/2", scheme=scheme)
    assert result.converged
    assert float(result.objective) == pytest.approx(-192.9303775, rel=error)
    assert result.u.values == pytest.approx(np.minimum(5, np.exp(4 - result.t.values) / 2), abs=0.1)


def test_damping_finds_a_fixed_point_that_averaging_cycles_around():
    result = follow("u", "x^2 + u^2", "-2*x", "-p/2", end=5, start=1, bounds=(-5, 5), step=0.05)
    assert result.converged
    assert float(result.objective) == pytest.approx(math.tanh(5), rel=1e-5)


def test_a_wrong_law_is_followed_and_priced_truly():
    # Under u = 1, x = e^t − 1, however coarse the recipe's own steps are.
    result = follow("x + u", "u^2 - x - u", "0", "1", scheme="euler", step=1)
    assert result.x.values == pytest.approx([0, 1, 3, 7, 15], rel=1e-4)
    assert float(result.objective) == pytest.approx(5 - math.exp(4), rel=1e-4)


def test_first_order_schemes_hold_the_control_across_a_step():
    assert float(follow("u", "u", "0", "t", scheme="euler", step=1).objective) == pytest.approx(6, rel=1e-4)
    assert float(follow("u", "u", "0", "t", scheme="rk4", step=1).objective) == pytest.approx(8, rel=1e-4)


@pytest.mark.parametrize("explicit", [(), ("p",)])
def test_semi_implicit_steps_are_as_written(explicit):
    h, x, p = 0.5, [1.0], [0.0]
    for _ in range(4):
        x.append((x[-1] + h) / (1 + 3 * h))
    for m in reversed(range(4)):
        p.insert(0, p[0] - h * (p[0] - x[m]) if explicit else (p[0] + h * x[m]) / (1 + h))
    result = follow(
        "1 - 3*x", "x + u", "p - x", "p", end=2, start=1, scheme="semi-implicit", step=h, explicit=explicit
    )
    assert result.x.values == pytest.approx(x)
    assert result.u.values == pytest.approx(p, abs=1e-5)


def test_a_nonlinear_adjoint_step_is_solved():
    # One step of length 1: 0 = p + (p² − 2).
    result = follow("u", "u", "p^2 - 2", "p", end=1, scheme="euler", step=1)
    assert result.u.values[0] == pytest.approx(1, abs=1e-5)


def test_states_that_blow_up_are_returned_as_far_as_they_go():
    result = follow("x^2 + u", "x", "0", "0", start=1)
    assert not result.converged and np.isnan(result.objective)
    assert "state x blows up" in result.outcome
    assert result.t[-1] == pytest.approx(1, abs=0.05)
    assert np.isfinite(result.x).all()


def test_adjoints_that_blow_up_leave_a_control_to_price():
    result = follow("1 + u", "x", "1 - 100*p", "p")
    assert not result.converged
    assert "adjoint p blows up" in result.outcome
    assert float(result.objective) == pytest.approx(8)


def test_a_law_without_a_fixed_point_is_reported():
    result = follow("u", "x", "0", "1e30*(1/3 - u + 1e-20)", step=1)
    assert not result.converged
    assert "no fixed point" in result.outcome


@pytest.mark.parametrize(
    ("law", "options", "message"),
    [
        ("q", {}, "unknown name"),
        ("p", {"scheme": "rk5"}, "unknown scheme"),
        ("p", {"explicit": ["q"]}, "unknown adjoint"),
        ("p", {"step": 0}, "above 0"),
    ],
)
def test_bad_recipes_are_refused(law, options, message):
    with pytest.raises(InputError, match=message):
        follow("u", "x", "1", law, **options)
