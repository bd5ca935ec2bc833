"""Both routes of the scheme `accurate`, against closed forms and other solvers."""

from pathlib import Path

import numpy as np
import plain_schemes
import pytest
import xarray as xr
from scipy.integrate import solve_ivp
from scipy.linalg import block_diag, expm
from scipy.sparse import csr_array

from hbvrep.errors import AccuracyWarning, ComputationError
from hbvrep.model.file import load_model
from hbvrep.model.numeric import compile_function
from hbvrep.model.parser import parse
from hbvrep.runs.kinds.diffuse import course
from hbvrep.solvers.diffusion.diffuse import diffuse
from hbvrep.solvers.diffusion.grid import spatial_mean
from hbvrep.solvers.ode import simulate

PAPERS = Path(__file__).parents[2] / "config" / "papers"
LINE = {"x": [0, 1], "step": 0.1}
PLANE = {"x": [0, 1], "y": [1, 1.6], "step": 0.1}
each_space = pytest.mark.parametrize("space", [LINE, PLANE], ids=["line", "plane"])


def build(equations, initial, diffusion, end, space=LINE):
    data = {"equations": equations, "initial": initial, "diffusion": diffusion, "space": space}
    return load_model({"name": "test", "time": {"end": end}, **data})


def matrix(result, coefficient):
    lines = [result[axis].values for axis in "xy" if axis in result.coords]
    return sum(plain_schemes.diffusion_matrices(coefficient, lines))


@pytest.mark.slow
def test_spot_values():
    means = spatial_mean(diffuse(load_model(PAPERS / "guedri2025" / "models" / "model.yaml"), tolerance=1e-5))
    found = [float(means[state].sel(t=30)) for state in "SLIC"]
    assert found == pytest.approx([0.616487, 0.095033, 0.137109, 0.049189], rel=1e-4)


@each_space
@pytest.mark.parametrize("slope", [0, 3], ids=["constant", "varying"])
@pytest.mark.parametrize("tolerance", [1e-4, 1e-8])
def test_a_jump_in_the_data_against_the_matrix_exponential(space, slope, tolerance):
    y = "y" if "y" in space else "1"
    model = build(
        {"u": "-x*u", "w": "u - w"},
        {"u": "1 + min(1, max(0, 1e9*(x - 0.45)))", "w": f"abs({y} - 1.2)"},
        {"u": f"0.3*(1 + {slope}*x*{y})" if slope else 0.3},
        2,
        space,
    )
    result = diffuse(model, at=[0, 0.003, 0.1, 0.77, 2], tolerance=tolerance)
    found = np.hstack([result[state].values.reshape(5, -1) for state in "uw"])
    x = result.x.broadcast_like(result.u[0]).values.ravel()
    of_u, one = matrix(result, lambda x, y=1: 0.3 * (1 + slope * x * y)) - np.diag(x), np.eye(x.size)
    system = np.block([[of_u, 0 * one], [one, -one]])
    np.testing.assert_allclose(
        found, [expm(t * system) @ found[0] for t in result.t.values], atol=4 * tolerance
    )


def test_varying_coefficient_is_second_order():
    """u = exp(−t)·cos(πx)·cos(πy) solves this, with D = 1 + xy."""
    mode = "cos(pi*x)*cos(pi*y)"
    source = f"exp(-t)*((2*pi^2*(1 + x*y) - 1)*{mode} + pi*y*sin(pi*x)*cos(pi*y) + pi*x*cos(pi*x)*sin(pi*y))"
    errors = []
    for h in (1 / 8, 1 / 16):
        u = diffuse(
            build({"u": source}, {"u": mode}, {"u": "1 + x*y"}, 0.5, {"x": [0, 1], "y": [0, 1], "step": h})
        ).u
        errors.append(float(abs(u[1] - u[0] * np.exp(-0.5)).max()))
    assert np.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.15)


@each_space
@pytest.mark.slow
def test_stiff_kinetics_against_radau(space):
    equations = {"A": "-0.04*A + 1e4*B*C", "B": "0.04*A - 1e4*B*C - 3e7*B^2", "C": "3e7*B^2"}
    initial = {"A": "1 + 0.5*cos(pi*x)" + ("*y" if "y" in space else ""), "B": 0, "C": 0}
    coefficients = {"A": 0.01, "B": 0.1, "C": 0.001}
    result = diffuse(build(equations, initial, coefficients, 40, space | {"step": 0.2}))
    diffusion = block_diag(*(d * matrix(result, lambda *_: 1) for d in coefficients.values()))

    def rate(_, y):
        A, B, C = y.reshape(3, -1)
        return diffusion @ y + np.r_[-0.04 * A + 1e4 * B * C, 0.04 * A - 1e4 * B * C - 3e7 * B**2, 3e7 * B**2]

    start = np.ravel([result[state][0] for state in "ABC"])
    expected = solve_ivp(rate, (0, 40), start, method="Radau", rtol=1e-8, atol=1e-13).y[:, -1]
    np.testing.assert_allclose(np.ravel([result[state][1] for state in "ABC"]), expected, rtol=1e-5)
    assert result.steps < 1000


@pytest.mark.slow
def test_uniform_data_follow_the_ode():
    ode = load_model(PAPERS / "ali2024" / "models" / "model.yaml")
    model = load_model(ode.to_dict() | {"space": PLANE, "diffusion": {"S": 0.3, "I": 0.01}})
    result, expected = diffuse(model, at=[0.5, 7, 50]), simulate(ode, at=[0.5, 7, 50])
    for state in ode.states:
        assert float(abs(result[state] / expected[state] - 1).max()) < 1e-5


def test_extremes_cover_the_time_between_snapshots():
    result = diffuse(build({"u": "cos(t)"}, {"u": 0}, {"u": 1}, 6))
    assert (float(result.least[0]), float(result.greatest[0])) == pytest.approx((-1, 1), abs=2e-3)


each_route = pytest.mark.parametrize("coefficient", ["0.1", "0.1 + x/10"], ids=["cosine", "stiff"])
BELL = "4*exp(-(4*(t - 1234.5{}))^2)/sqrt(pi)"


@each_route
@pytest.mark.parametrize(
    "pulse", ["max(0, 1 - abs(t - 1000.3))", BELL.format(""), "piecewise(0.5, 2000.1 < t <= 2002.1, 0)"]
)
def test_a_short_pulse_is_not_missed(pulse, coefficient):
    data = load_model(Path(__file__).parents[1] / "cases" / "faults" / "short-pulse-in-space.yaml").to_dict()
    model = load_model(data | {"definitions": {"campaign": pulse}, "diffusion": {"S": coefficient}})
    np.testing.assert_allclose(diffuse(model, tolerance=1e-5).S[-1], 1000 / np.e, rtol=1e-5)


def test_a_pulse_that_moves_through_space_is_not_missed():
    model = build({"S": f"-S*{BELL.format(' - 370*x')}"}, {"S": 1}, {}, 3650, LINE | {"step": 0.25})
    np.testing.assert_allclose(diffuse(model, tolerance=1e-4).S[-1], 1 / np.e, rtol=1e-4)


@each_route
def test_events_at_given_times(coefficient):
    events = {
        "cull": {"at": 0, "every": 1, "set": {"u": "u/2", "w": "w + u"}},
        "slow": {"at": 1.5, "set": {"a": 0}},
    }
    data = build({"u": "-u", "w": 0}, {"u": 8, "w": "x"}, {"u": coefficient}, 2).to_dict()
    model = load_model(data | {"parameters": {"a": 1}, "equations": {"u": "-a*u", "w": 0}, "events": events})
    result = diffuse(model, at=[0, 0.999, 1, 2]).sel(x=1)
    np.testing.assert_allclose(result.u, [4, 4 * np.exp(-0.999), 2 / np.e, np.exp(-1.5)], rtol=1e-6)
    assert float(result.w[-1]) == pytest.approx(1 + 8 + 4 / np.e + 2 * np.exp(-1.5))


@pytest.mark.parametrize(
    ("space", "coefficient"), [(LINE, 0.1), pytest.param(PLANE, "0.1 + x", marks=pytest.mark.slow)]
)
def test_a_trough_times_the_next_wave(space, coefficient):
    equations = {"S": "0.02 - 84*S*I - 0.02*S", "I": "84*S*I - 28*I"}
    model = build(equations, {"S": 0.99, "I": 0.01}, {"I": coefficient}, 35, space | {"step": 0.2})
    np.testing.assert_allclose(diffuse(model, tolerance=1e-3).S[-1], 0.53099307, rtol=1e-3)


@pytest.mark.slow
def test_a_trough_in_one_region_alone():
    """u = 1 at x = 0. At x = 1 it falls to 1e-22 and comes back to 1."""
    model = build({"u": "-5*x*sin(t/5)*u"}, {"u": 1}, {}, 10 * np.pi, LINE | {"step": 0.5})
    np.testing.assert_allclose(diffuse(model, tolerance=1e-4).u[-1], 1, rtol=1e-4)


def _front(rate, initial, coefficient, end, space, tolerance):
    """The result, and its error beside an explicit solver with relative accuracy at every node."""
    result = diffuse(build({"u": rate}, {"u": initial}, {"u": coefficient}, end, space), tolerance=tolerance)
    spread = csr_array(matrix(result, lambda _: coefficient))
    react = compile_function((parse(rate),), ("u",))
    options = {"rtol": 1e-11, "atol": 1e-60, "first_step": 1e-9}
    exact = solve_ivp(lambda _, u: spread @ u + react((u,))[0], (0, end), result.u[0], "DOP853", **options)
    return result, np.abs(result.u[-1].values - exact.y[:, -1]).max()


@pytest.mark.parametrize(
    "problem",
    [
        ("u*(1 - u)", "max(0, 1 - x)", 1, 50, {"x": [0, 120], "step": 0.5}),
        ("50*u*(1 - u)*(u - 0.3)", "1/(1 + exp(5*(x - 2)))", 0.1, 10, {"x": [0, 12], "step": 0.1}),
    ],
    ids=["pulled", "pushed"],
)
@pytest.mark.slow
def test_a_front_is_within_the_tolerance(problem):
    result, error = _front(*problem, 1e-3)
    assert error < 1e-3 and 0.1 < float(spatial_mean(result.u[-1])) < 0.9


def test_a_tolerance_that_is_not_met_is_told(monkeypatch):
    monkeypatch.setattr("hbvrep.solvers.diffusion.accurate._SOLVES", 2)
    lorenz = {"a": "10*(b - a)", "b": "a*(28 - c) - b", "c": "a*b - 8/3*c"}
    with pytest.warns(AccuracyWarning, match="too sensitive for the tolerance 0.001"):
        diffuse(build(lorenz, {"a": 1, "b": 5, "c": 10}, {}, 15, LINE | {"step": 1}), tolerance=1e-3)


@each_route
@pytest.mark.parametrize("kept", [10**6, 10])
def test_a_course_is_read_between_its_steps(coefficient, kept, monkeypatch):
    monkeypatch.setattr("hbvrep.solvers.diffusion.course._KEPT_VALUES", kept)
    model, times = build({"u": "cos(t)"}, {"u": 2}, {"u": coefficient}, 6), np.array([5.5, 0.123, 6, 0])
    found = course(model, scheme="accurate", snapshots=2, partial=False)
    np.testing.assert_allclose(found.at(times).u.sel(x=1), 2 + np.sin(times), rtol=3e-6)


def test_a_tighter_course_shows_the_error_of_the_grid():
    model = build({"u": 0}, {"u": "cos(pi*x)"}, {"u": 1}, 0.1)
    levels = (course(model, scheme="accurate", snapshots=2, partial=False, tighter=k) for k in (0, 1))
    coarse, fine = (level.at(np.array([0.1])).u[0, 0].item() - np.exp(-0.1 * np.pi**2) for level in levels)
    assert coarse / fine == pytest.approx(4, rel=0.02)


@pytest.mark.parametrize(
    ("equations", "message"),
    [
        ({"w": "-w", "u": "u^2"}, r"in u at t = (1|0\.9999)"),
        ({"w": "-1", "u": "sqrt(w)"}, r"u takes the square root of a negative number at t = (1|0\.9999)"),
        ({"w": "-w", "u": "log(x)"}, r"logarithm of 0 at t = 0: .*\(at x = 0\)"),
        ({"w": "-w", "u": "(w - 1)/(u - 1)"}, "u is 0/0 at t = 0"),
        ({"w": "-w", "u": "(w - 1)^-2"}, "u raises 0 to a negative power"),
        pytest.param({"w": "-w", "u": "-u/abs(u)"}, r"t = (1|0\.9999)", marks=pytest.mark.slow),
    ],
)
def test_failure_says_where(equations, message):
    model = build(equations, {"w": 1, "u": 1}, {"u": 1}, 2)
    with pytest.raises(ComputationError, match=message):
        diffuse(model, tolerance=1e-5)
    assert diffuse(model, tolerance=1e-3, partial=True).t.values.tolist() == [0]


def test_spatial_mean_is_trapezoidal():
    data = xr.DataArray(np.outer([0, 1, 4], [1, 3]), coords={"x": [1.0, 2, 3], "y": [0.0, 5]})
    assert float(spatial_mean(data)) == 3
    assert spatial_mean(xr.Dataset({"u": data, "least": 7})).equals(xr.Dataset({"u": 3, "least": 7}))
