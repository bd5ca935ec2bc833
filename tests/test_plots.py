"""What the papers' own figures don't exercise."""

import io

import numpy as np
import pytest
import xarray as xr
from matplotlib.backends.backend_agg import FigureCanvasAgg

from hbvrep import load_model, simulate
from hbvrep.analysis.flows import flows
from hbvrep.plots.courses import draw_courses
from hbvrep.plots.fields import draw_surfaces
from hbvrep.plots.flow import draw_flows
from hbvrep.plots.reproduction import draw_region
from hbvrep.plots.style import Style


def test_a_region_in_two_parameters_has_its_boundary_where_r0_is_one():
    values = np.linspace(0.2, 3, 57)
    r0 = xr.DataArray(np.outer(values, values), coords={"a": values, "b": values}, name="R0")
    figure, data = draw_region(r0, {"a": 1, "b": 2}, Style(), [])
    boundary = figure.axes[0].collections[1].get_paths()[0].vertices
    assert boundary.prod(axis=1) == pytest.approx(1, abs=0.01)
    assert len(data) == 57**2


def test_a_run_that_blows_up_leaves_the_frame_and_stays_in_the_data():
    model = load_model({"equations": {"y": "-10*y"}, "initial": {"y": 1}, "time": {"end": 200, "step": 1}})
    runs = {"Euler": simulate(model, method="euler", partial=True), "Exact": simulate(model)}
    figure, data = draw_courses(runs, ["y"], Style(["y"]))
    assert figure.axes[0].get_ylim() == pytest.approx((-0.4, 1.4))
    assert "blows up after t = 104" in figure.legends[0].get_texts()[0].get_text()
    assert data["y"].abs().max() == pytest.approx(9.0**104)


def test_a_surface_seen_from_any_corner_has_its_name_and_scale_on_the_left_and_in_the_figure():
    x = xr.DataArray(np.linspace(0, 1, 5), dims="x")
    y = x.rename(x="y")
    slopes = {"A": x + y, "B": -x + y, "C": x - y, "D": -x - y}
    run = xr.Dataset(slopes, coords={"x": x, "y": y}).expand_dims(t=[1.0])
    figure, _ = draw_surfaces(run, list(slopes), Style())
    FigureCanvasAgg(figure).draw()
    assert len({ax.azim for ax in figure.axes}) == 4
    for ax in figure.axes:
        for part in (ax.texts[0], ax.zaxis.line):
            box = part.get_window_extent()
            assert 0 < box.x0 < box.x1 < ax.bbox.x0 + ax.bbox.width / 4


def test_any_name_function_and_label_can_be_drawn():
    rate = "max(0, abs(_a))*sqrt(β_1_x)*exp(-Long_name/2)^1e-7"
    equations = {"_a": f"-{rate}", "β_1_x": f"{rate} - β_1_x + Long_name", "Long_name": "1 - Long_name"}
    model = load_model({"equations": equations, "initial": dict.fromkeys(equations, 1), "time": {"end": 1}})
    figure, data = draw_flows(model.states, flows(model), Style(model.states, {"_a": r"$\oops{ 5$"}))
    figure.savefig(io.BytesIO())
    assert {("_a", "β_1_x"), ("Long_name", "β_1_x")} <= set(zip(data["from"], data["to"], strict=True))
