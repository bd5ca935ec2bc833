"""Fields, regions of R0 and curves: what a reader takes from them is what the numbers say."""

import io

import numpy as np
import pytest
import xarray as xr
from matplotlib.backends.backend_agg import FigureCanvasAgg

from hbvrep.errors import InputError
from hbvrep.plots import reproduction
from hbvrep.plots.curves import draw_convergence, draw_curves
from hbvrep.plots.fields import draw_surfaces, draw_views
from hbvrep.plots.spread import draw_spread
from hbvrep.plots.style import Style
from hbvrep.plots.surfaces import best_azimuth, scale_of

LINE = np.linspace(0, 1, 21)
X, Y, T = (xr.DataArray(LINE, coords={name: LINE}) for name in "xyt")


def keys(figure):
    return [text.get_text() for legend in figure.legends for text in legend.get_texts()]


def stars(ax):
    return sum(line.get_marker() == "*" for line in ax.lines)


def test_a_region_in_two_parameters_has_its_boundary_where_r0_is_one():
    figure, data = reproduction.draw_region((9 * X * Y).rename("R0"), {"x": 1, "y": 1}, Style(), [])
    boundary = figure.axes[0].collections[1].get_paths()[0].vertices
    assert 9 * boundary.prod(axis=1) == pytest.approx(1)
    assert len(data) == 21**2


def test_a_point_is_marked_only_on_the_slice_that_holds_it():
    r0 = ((1 + T) * Y * (1 + 0 * X)).transpose("x", "y", "t").rename("R0")
    figure, _ = reproduction.draw_region(r0, {"x": 0.5, "y": 0.5, "t": 0.25}, Style(), [0, 0.25, 1])
    planes = [ax for ax in figure.axes if ax.name != "3d"]
    assert [stars(ax) for ax in planes] == [0, 1, 0]
    # R0 < 1 where y < 1/(1 + t).
    shares = [ax.get_title("left").split(": ")[1].split()[0] for ax in planes]
    assert shares == ["100.0%", "80.0%", "50.0%"]


@pytest.mark.parametrize("log", [True, False])
def test_the_threshold_of_an_r0_surface_is_at_one_on_either_scale(log):
    run = xr.Dataset({"R0": 0.25 + X + Y})
    figure, _ = reproduction.draw_surfaces({"run": run}, Style(), log=log)
    line = figure.axes[1].collections[1].get_paths()[0].vertices
    assert line.sum(axis=1) == pytest.approx(0.75, abs=1e-3)


@pytest.mark.parametrize("field", [X + Y, X - Y, -X + Y, -X - Y, X + 0 * Y])
def test_a_plane_is_seen_from_its_low_side(field):
    turn = np.radians(best_azimuth([field]))
    rise = [float(field.diff(dim).mean()) for dim in "xy"]
    assert np.dot(rise, [np.cos(turn), np.sin(turn)]) < 0.35 * np.hypot(*rise)


def test_surfaces_share_their_view_and_on_request_their_height():
    run = xr.Dataset({"A": X + Y, "B": 3 * X - Y}).expand_dims(t=[1.0])
    figure, _ = draw_surfaces(run, ["A", "B"], Style(), shared=True)
    FigureCanvasAgg(figure).draw()
    solids = figure.axes[:2]
    assert len({ax.azim for ax in solids}) == 1
    assert [ax.get_zlim() for ax in solids] == [(-1, 3)] * 2
    for ax in solids:
        for part in (ax.texts[0], ax.zaxis.line):
            box = part.get_window_extent()
            assert 0 < box.x0 < box.x1 < ax.bbox.x0 + ax.bbox.width / 4


def test_negative_values_and_only_they_are_red():
    red, _, blue, _ = scale_of([4 * X - 1]).to_rgba(np.array([-1, -0.05, 0.05, 3])).T
    assert list(red > blue) == [True, True, False, False]


@pytest.mark.parametrize(("offset", "marks"), [(0, []), (-1, ["Below 0", "Negative values"])])
def test_three_views_show_the_mean_and_mark_a_negative_population(offset, marks):
    run = xr.Dataset({"A": T * (X + Y) + offset})
    figure, _ = draw_views({"run": run}, "A", Style())
    assert figure.axes[0].lines[0].get_ydata() == pytest.approx(LINE + offset)
    assert keys(figure) == marks


@pytest.mark.parametrize("level", [0.0, 2.0, -2.0])
def test_a_flat_field_can_be_drawn(level):
    figure, _ = draw_views({"run": xr.Dataset({"A": 0 * T * X * Y + level})}, "A", Style())
    figure.savefig(io.BytesIO(), dpi=20)
    low, high = figure.axes[2].get_zlim()
    assert low <= level <= high


def test_the_spread_of_a_cosine():
    run = xr.Dataset({"A": 2 + T * np.cos(2 * np.pi * X)})
    _, data = draw_spread({"run": run}, ["A"], Style(), until=0.5)
    last = data.iloc[-1][["t", "mean", "min", "max", "centre", "deviation"]]
    assert list(last) == pytest.approx([0.5, 2, 1.5, 2.5, 1.5, 0.5 / np.sqrt(2)])
    with pytest.raises(InputError, match="'diffuse'"):
        draw_spread({"run": xr.Dataset({"A": T})}, ["A"], Style())


@pytest.mark.parametrize("name", ["value", "panel", "quantity"])
def test_a_curve_may_run_along_a_dimension_with_the_name_of_a_column(name):
    """A run of the kind `branches` has the dimension `value`."""
    growth = xr.DataArray(
        [[1.0, 2.0], [3.0, 4.0]], coords={name: [5.0, 6.0], "branch": [0, 1]}, name="growth"
    )
    _, data = draw_curves({"run": growth}, name, Style())
    assert list(data[f"{name}_"]) == [5, 5, 6, 6]
    assert list(data["value"]) == [1, 2, 3, 4]


def test_convergence_has_a_guide_for_each_measured_slope():
    steps = xr.DataArray([0.4, 0.2, 0.1], coords={"step": [0.4, 0.2, 0.1]})
    order = xr.DataArray([1.1, 1.9], coords={"scheme": ["euler", "crank-nicolson"]})
    run = xr.Dataset({"error": steps**order, "order": order}, attrs={"refine": "time"})
    [ax] = draw_convergence({"run": run})[0].axes
    slopes = [np.diff(np.log(line.get_ydata())) / np.diff(np.log(line.get_xdata())) for line in ax.lines[2:]]
    assert np.concatenate(slopes) == pytest.approx([1, 2])
