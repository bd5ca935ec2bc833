"""What the papers' own figures don't exercise."""

import io

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from hbvrep import InputError, load_model, simulate
from hbvrep.analysis.flows import flows
from hbvrep.plots.courses import draw_courses
from hbvrep.plots.flow import draw_flows
from hbvrep.plots.style import Style, stamp
from hbvrep.runs.kinds.simulate import compute
from hbvrep.runs.store import describe


def test_a_run_that_blows_up_leaves_the_frame_and_stays_in_the_data():
    model = load_model({"equations": {"y": "-10*y"}, "initial": {"y": 1}, "time": {"end": 200, "step": 1}})
    runs = {"Euler": simulate(model, method="euler", partial=True), "Exact": simulate(model)}
    figure, data = draw_courses(runs, ["y"], Style(["y"]))
    assert figure.axes[0].get_ylim() == pytest.approx((-0.4, 1.4))
    assert "blows up after t = 104" in figure.legends[0].get_texts()[0].get_text()
    assert data["y"].abs().max() == pytest.approx(9.0**104)


def test_any_name_function_and_label_can_be_drawn():
    rate = "max(0, abs(_a))*sqrt(β_1_x)*exp(-Long_name/2)^1e-7"
    equations = {"_a": f"-{rate}", "β_1_x": f"{rate} - β_1_x + Long_name", "Long_name": "1 - Long_name"}
    model = load_model({"equations": equations, "initial": dict.fromkeys(equations, 1), "time": {"end": 1}})
    figure, data = draw_flows(model.states, flows(model), Style(model.states, {"_a": r"$\oops{ 5$"}))
    figure.savefig(io.BytesIO())
    assert {("_a", "β_1_x"), ("Long_name", "β_1_x")} <= set(zip(data["from"], data["to"], strict=True))


SIR = {
    "parameters": {"b": 2, "unused": 7},
    "definitions": {"incidence": "b*(1 - u)*S*I*(1 + t)"},
    "equations": {"S": "-incidence", "I": "incidence - I"},
    "controls": {"u": {"default": 0.25}},
    "initial": {"S": 1, "I": 0.1},
    "time": {"end": 4},
    "infected": ["I"],
    "new_infections": {"I": "incidence"},
}


def stored(**changes):
    model = load_model(SIR | changes)
    return describe(simulate(model), model, {})


def test_definitions_parameters_and_constant_controls_are_drawn_like_states():
    run = stored()
    _, data = draw_courses({"Run": run}, ["incidence", "u", "unused"], Style())
    assert data["incidence"].to_numpy() == pytest.approx((1.5 * run["S"] * run["I"] * (1 + run["t"])).values)
    assert (set(data["u"]), set(data["unused"])) == ({0.25}, {7})


@pytest.mark.parametrize(
    ("show", "options", "message"),
    [
        (["incidense"], {}, "unknown quantity over time 'incidense'"),
        (["S"], {"until": {"I": 2}}, "until: unknown name 'I'"),
        (["S"], {"until": {"S": 0}}, "must be a positive number"),
    ],
)
def test_what_cannot_be_drawn_is_named(show, options, message):
    with pytest.raises(InputError, match=message):
        draw_courses({"Run": stored()}, show, Style(), **options)


def test_a_negative_population_is_marked_at_its_lowest_within_the_panel():
    falling = stored(equations={"S": "-1", "I": "-I"}, new_infections={"I": "0"})
    figure, _ = draw_courses({"Run": falling}, ["S", "I"], Style(), until={"S": 3})
    assert [[text.get_text() for text in ax.texts] for ax in figure.axes] == [["$S$ = −2"], []]
    assert [ax.get_xlim()[1] for ax in figure.axes] == [3, 4]


def test_curves_that_coincide_have_their_marks_apart():
    same = stored(equations={"S": "-S", "I": "-I"}, initial={"S": 1, "I": 1}, new_infections={"I": "0"})
    figure, _ = draw_courses({"Run": same}, ["S", "I"], Style(["S", "I"]), together=True)
    first, second = (line.get_xydata() for line in figure.axes[0].lines if line.get_marker())
    assert np.abs(first[:, :1] - second[:, 0]).min() > 0.3
    assert first[:, 1] == pytest.approx(np.exp(-first[:, 0]), rel=1e-3)


def test_a_reading_is_stated_above_the_panels_with_its_values():
    figure, _ = draw_courses({"Run": stored()}, ["S"], Style())
    stamp(figure, "tenth", {"b": 0.2})
    FigureCanvasAgg(figure).draw()
    assert figure.get_suptitle() == "Not as printed: under the reading “tenth” ($b$ = 0.2)"
    assert figure.texts[0].get_window_extent().y0 > figure.axes[0].bbox.y1


def test_a_long_seasonal_run_is_drawn_with_every_peak_at_its_height():
    model = load_model({"equations": {"y": "2*pi*cos(2*pi*t)"}, "initial": {"y": 2}, "time": {"end": 490}})
    run = compute(model, method="accurate", scales=[], towards=None, partial=False)
    figure, _ = draw_courses({"Run": run}, ["y"], Style())
    t, y = figure.axes[0].lines[0].get_data()
    assert [y[t // 1 == year].max() for year in range(490)] == pytest.approx([3] * 490, abs=0.005)


def test_the_equilibrium_of_a_state_named_equilibrium_is_marked():
    model = load_model(
        {
            "equations": {"equilibrium": "3 - equilibrium - equilibrium*I", "I": "equilibrium*I - 2*I"},
            "initial": {"equilibrium": 1, "I": 1},
            "time": {"end": 1},
            "infected": ["I"],
            "new_infections": {"I": "equilibrium*I"},
        }
    )
    run = compute(model, method="accurate", scales=[], towards="endemic", partial=False)
    figure, _ = draw_courses({"Run": run}, model.states, Style())
    assert [ax.lines[-1].get_ydata()[0] for ax in figure.axes] == pytest.approx([2, 0.5])
