"""Both routes of the scheme `accurate`, against closed forms and other solvers."""

from pathlib import Path

import numpy as np
import plain_schemes
import pytest
import xarray as xr
from scipy.integrate import solve_ivp
from scipy.linalg import block_diag, expm

from hbvrep.errors import ComputationError
from hbvrep.model.file import load_model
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


def test_uniform_data_follow_the_ode():
    ode = load_model(PAPERS / "ali2024" / "models" / "model.yaml")
    model = load_model(ode.to_dict() | {"space": PLANE, "diffusion": {"S": 0.3, "I": 0.01}})
    result, expected = diffuse(model, at=[0.5, 7, 50]), simulate(ode, at=[0.5, 7, 50])
    for state in ode.states:
        assert float(abs(result[state] / expected[state] - 1).max()) < 1e-5


def test_extremes_cover_the_time_between_snapshots():
    result = diffuse(build({"u": "cos(t)"}, {"u": 0}, {"u": 1}, 6))
    assert (float(result.least[0]), float(result.greatest[0])) == pytest.approx((-1, 1), abs=2e-3)


def test_a_short_pulse_is_not_missed():
    result = diffuse(build({"u": "exp(-((t - 61)/0.2)^2)"}, {"u": 1}, {"u": 1}, 100))
    np.testing.assert_allclose(result.u[-1], 1 + 0.2 * np.sqrt(np.pi), rtol=1e-5)


def test_rounding_errors_start_no_outbreak_ahead_of_a_front():
    """Fisher's front moves at a speed just under 2."""
    model = build({"u": "u*(1 - u)"}, {"u": "max(0, 1 - x)"}, {"u": 1}, 60, {"x": [0, 160], "step": 0.25})
    invaded = 160 * spatial_mean(diffuse(model, at=[50, 60]).u).values
    assert (invaded[1] - invaded[0]) / 10 == pytest.approx(2, abs=0.05)


@pytest.mark.parametrize(
    ("equations", "message"),
    [
        ({"w": "-w", "u": "u^2"}, r"in u at t = (1|0\.9999)"),
        ({"w": "-1", "u": "sqrt(w)"}, r"in u at t = (1|0\.9999)"),
        ({"w": "-w", "u": "log(x)"}, "in u at t = 0$"),
        ({"w": "-w", "u": "-u/abs(u)"}, r"t = (1|0\.9999)"),
    ],
)
def test_failure_says_where(equations, message):
    model = build(equations, {"w": 1, "u": 1}, {"u": 1}, 2)
    with pytest.raises(ComputationError, match=message):
        diffuse(model)
    assert diffuse(model, partial=True).t.values.tolist() == [0]


def test_spatial_mean_is_trapezoidal():
    data = xr.DataArray(np.outer([0, 1, 4], [1, 3]), coords={"x": [1.0, 2, 3], "y": [0.0, 5]})
    assert float(spatial_mean(data)) == 3
    assert spatial_mean(xr.Dataset({"u": data, "least": 7})).equals(xr.Dataset({"u": 3, "least": 7}))
