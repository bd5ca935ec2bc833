"""Points with closed forms, from textbook systems."""

import json

import numpy as np
import pytest
from support import ROOT

from hbvrep import InputError, load_model
from hbvrep.analysis.bifurcations import branches
from hbvrep.cli.branches import branches as command
from hbvrep.plots.bifurcation import draw_branches
from hbvrep.plots.style import Style
from hbvrep.runs.kinds.branches import compute

BEDS = ROOT / "tests/cases/models/beds.yaml"


def system(equations, new=None, start=0.5, **more):
    data = {"parameters": {"p": 1}, "equations": equations, "initial": dict.fromkeys(equations, start)}
    return load_model(data | {"time": {"end": 1}, "infected": list(new or ()), "new_infections": new} | more)


def points(model, low, high, name="p"):
    found = branches(model, {name: (low, high)})
    assert found.notes == []
    return [(point.kind, pytest.approx(point.value, rel=1e-7, abs=1e-9)) for point in found.points]


@pytest.mark.parametrize("span", [(11, 12), pytest.param((0, 1000), marks=pytest.mark.slow)])
def test_too_few_beds_give_a_backward_bifurcation(span):
    """The Hopf point is from Routh and Hurwitz's condition on the endemic state, in 40 digits."""
    found = points(load_model(BEDS), *span, "beta")
    assert found == [("fold", 11.365765), ("hopf", 11.366179), ("branch", 11.55)]


@pytest.mark.parametrize("span", ["0.01:0.03", pytest.param("0:10", marks=pytest.mark.slow)])
def test_the_command_finds_the_hopf_point(capsys, span):
    command(BEDS, f"b={span}", as_json=True)
    found = json.loads(capsys.readouterr().out)["points"]
    assert pytest.approx(0.02208923, rel=3e-7) in [one["value"] for one in found if one["kind"] == "hopf"]
    assert list(found[0]["state"]) == ["S", "I", "R"]


TREATED = "4*I/(1 + 20*I)"
STRAINS = {"S": "1 - S - p*S*I - 2*S*J", "I": "p*S*I - I", "J": "2*S*J - J"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "span", "expected"),
    [
        (system({"x": "p - x^2"}), (-1, 1), [("fold", 0)]),
        (system({"x": "p*x - x^3"}), (-1, 2), [("branch", 0)]),
        (system({"x": "p + x - x^3/3"}), (-5, 5), [("fold", -2 / 3), ("fold", 2 / 3)]),
        (system({"x": "1 - (p - 2)^2 - (x - 3)^2"}), (0, 5), [("fold", 1), ("fold", 3)]),
        (system({"x": "(x - 1 - p)*(x - 3 + p)"}), (0, 1.7), [("branch", 1)]),
        (system({"x": "1 - (p + 1)*x + x^2*y", "y": "p*x - x^2*y"}), (0.1, 9), [("hopf", 2)]),
        (
            system({"x": "10*(y - x)", "y": "x*(p - z) - y", "z": "x*y - 8/3*z"}, start=5),
            (0, 30),
            [("branch", 1), ("hopf", 470 / 19), ("hopf", 470 / 19)],
        ),
        (
            system({"N": "N*(1 - N/p) - N*P/(1 + N)", "P": "N*P/(1 + N) - P/2"}),
            (0.1, 10),
            [("branch", 1), ("hopf", 3)],
        ),
        # Two Hopf points a thousandth of the range apart.
        (
            system({"x": "(1e-4 - (p - 7)^2)*(x - 1) - (y - 1)", "y": "x - 1"}),
            (0, 20),
            [("hopf", 6.99), ("hopf", 7.01)],
        ),
        # With S + I = 1, endemic states solve 20·p·I² + (20 − 19·p)·I + 5 − p = 0, whose roots meet at the fold.
        (
            system({"S": f"1 - S - p*S*I + {TREATED}", "I": f"p*S*I - I - {TREATED}"}, {"I": "p*S*I"}),
            (0.1, 100),
            [("fold", max(np.roots([441, -1160, 400]))), ("branch", 5)],
        ),
        (system({"S": "I - p*S*I", "I": "p*S*I - I"}, {"I": "p*S*I"}, start=2), (0, 9), [("branch", 0.25)]),
        (system({"S": "1 - S - p*S*I^2", "I": "p*S*I^2 - I"}, {"I": "p*S*I^2"}), (1, 4.2), [("fold", 4)]),
        (system({"I": "p*I*(1 - I) - I"}, {"I": "p*I*(1 - I)"}), (0, 2), [("branch", 1)]),
        (system(STRAINS, {"I": "p*S*I", "J": "2*S*J"}), (0.5, 1.9), [("branch", 1)]),
    ],
)
def test_points_with_closed_forms(model, span, expected):
    assert points(model, *span) == expected


def test_a_hopf_point_has_its_frequency_and_state():
    [point] = branches(system({"x": "2 - (p + 1)*x + x^2*y", "y": "p*x - x^2*y"}), {"p": (1, 9)}).points
    assert (point.value, point.frequency, *point.state.values()) == pytest.approx((5, 2, 2, 2.5))


def test_a_corner_is_named_and_not_called_a_fold():
    found = branches(system({"x": "p - abs(x - 1)"}), {"p": (-1, 0.5)})
    assert found.points == [] and "corner" in found.notes[0]


@pytest.mark.parametrize(
    ("over", "message"),
    [
        ("beta", "NAME=LOW:HIGH"),
        ("bet=1:2", "Did you mean 'beta'"),
        ("b=2:1", "reversed"),
        ("b=1:x", "a number"),
    ],
)
def test_a_bad_range_is_refused(over, message):
    with pytest.raises(InputError, match=message):
        command(BEDS, over)


def test_the_run_holds_the_points_and_the_figure_marks_them():
    run = compute(load_model(BEDS), over={"beta": [11.0, 11.5, 12.0]})
    assert (run["folds"], run["branch_points"]) == (1, 1)
    assert run["fold_R0"].sel(order=1) == pytest.approx(11.365765 / 11.55)
    for against, fold in (("parameter", 11.365765), (None, 11.365765 / 11.55)):
        figure, table = draw_branches(run, ["I"], Style(), against)
        [mark] = [line for line in figure.axes[0].lines if line.get_marker() == "o"]
        assert np.ravel(mark.get_xdata()) == pytest.approx([fold])
    assert table.loc[table["point"] == "fold", "beta"].tolist() == pytest.approx([11.365765])
