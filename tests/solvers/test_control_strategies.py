"""Strategies and their cost-effectiveness."""

import numpy as np
import pytest

from hbvrep.model.file import load_model
from hbvrep.runs.kinds.strategies import compute
from hbvrep.solvers.control.economics import DOMINATED, EFFICIENT, EXTENDEDLY, SAME, frontier


def model(**keys):
    """I' = 3 − u − 2v. With the cost I(1) + u² + 8v², the optimum is u = 1/2 and v = 1/8."""
    return load_model(
        {
            "equations": {"I": "3 - u - 2*v"},
            "initial": {"I": 0},
            "time": {"end": 1},
            "infected": ["I"],
            "new_infections": {"I": "3 - u - 2*v"},
            "controls": {"u": {"max": 1}, "v": {"max": 1}},
            "objective": "u^2 + 8*v^2",
            "terminal_cost": "I",
            **keys,
        }
    )


def test_cases_costs_and_ratios():
    run = compute(model())
    assert run.strategy.values.tolist() == ["none", "u", "v", "u + v"]
    expected = {
        "objective": [3, 2.75, 2.875, 2.625],
        "averted": [0, 0.5, 0.25, 0.75],
        "spent": [0, 0.25, 0.125, 0.375],
        "burden": [1.5, 1.25, 1.375, 1.125],
        "acer": [np.nan, 0.5, 0.5, 0.5],
    }
    for name, values in expected.items():
        np.testing.assert_allclose(run[name], values, atol=1e-4, err_msg=name)
    np.testing.assert_allclose(run.mean_control.sel(control="v"), [0, 0, 0.125, 0.125], atol=1e-4)


def test_a_strategy_that_cannot_meet_a_constraint_is_left_out():
    run = compute(model(constraints={"target": {"final": "I", "max": 1.5}}), cost="v + 3*u")
    assert run.feasible.values.tolist() == [False, False, True, True]
    np.testing.assert_allclose(run.averted, [np.nan, np.nan, 1.5, 1.5], atol=1e-4)
    np.testing.assert_allclose(run.spent[2:], [0.75, 3.25], atol=1e-3)
    np.testing.assert_array_equal(run.dominated, [np.nan, np.nan, EFFICIENT, DOMINATED])


def test_the_frontier():
    cost = np.array([0, 100, 150, 300, 320, 500, 100.001, np.nan])
    effect = np.array([0, 10, 11, 20, 15, 25, 10.001, 3])
    ratios, status = frontier(cost, effect, *np.full((2, 8), 0.01))
    np.testing.assert_allclose(ratios, [np.nan, 10, np.nan, 20, np.nan, 40, np.nan, np.nan])
    expected = [EFFICIENT, EFFICIENT, EXTENDEDLY, EFFICIENT, DOMINATED, EFFICIENT, SAME, np.nan]
    np.testing.assert_array_equal(status, expected)


@pytest.mark.parametrize("seed", range(20))
def test_the_efficient_strategies_are_those_that_some_price_of_a_case_would_choose(seed):
    cost, effect = np.random.default_rng(seed).random((2, 9))
    ratios, status = frontier(cost, effect, *np.zeros((2, 9)))
    prices = np.geomspace(1e-5, 1e5, 20_000)
    chosen = np.argmax(prices[:, None] * effect - cost, axis=1)
    assert set(chosen) == set(np.flatnonzero(status == EFFICIENT))
    turns = np.flatnonzero(np.diff(chosen)) + 1
    np.testing.assert_allclose(ratios[chosen[turns]], prices[turns], rtol=2e-3)
