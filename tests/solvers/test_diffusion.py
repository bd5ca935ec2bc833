"""The fixed-step schemes and their analysis. Each new form of model compiles a kernel, so there are few."""

import os
import subprocess
import sys
import tracemalloc
from functools import cache
from pathlib import Path
from re import search
from types import SimpleNamespace

import numpy as np
import plain_schemes
import pytest

from hbvrep.errors import AccuracyWarning, ComputationError, InputError
from hbvrep.model.file import load_model
from hbvrep.runs.kinds.diffuse import course
from hbvrep.solvers.diffusion.amplification import amplification
from hbvrep.solvers.diffusion.convergence import convergence, shaken
from hbvrep.solvers.diffusion.diffuse import diffuse
from hbvrep.solvers.diffusion.grid import spatial_mean
from hbvrep.solvers.diffusion.schemes import NAMES, fixed_step
from hbvrep.solvers.ode import simulate, step_times

PAPERS = Path(__file__).parents[2] / "config" / "papers"
GUEDRI = load_model(PAPERS / "guedri2025" / "models" / "model.yaml")
ALI = load_model(PAPERS / "ali2024" / "models" / "spatial.yaml")
each_scheme = pytest.mark.parametrize("scheme", NAMES)
each_dimension = pytest.mark.parametrize("axes", [1, pytest.param(2, marks=pytest.mark.slow)])

MODE = {"wave": 1, "rough": 0, "b": 0, "s": 0, "g": 0}
CLOSED = {"a": 0, "b": 0, "s": 0}


@cache
def _pair(axes):
    y = "y" if axes == 2 else "0"
    return load_model(
        {
            "name": "pair",
            "parameters": {"a": 0.7, "b": 0.9, "s": 0.4, "g": 2, "D": 0.05, "wave": 1, "rough": 1},
            "equations": {"u": f"s*sin(3*t + x)*exp(-{y}) - (a + b*w)*u", "w": "b*u*w - a*w"},
            "initial": {
                "u": f"cos(wave*pi*x)*cos(wave*pi*{y}) + rough*(2 + x*{y})",
                "w": f"1 + rough*abs(x - 0.3 - {y})",
            },
            "time": {"end": 1, "step": 0.01},
            "space": {"x": [0, 1], "step": 0.25} | ({"y": [0, 2]} if axes == 2 else {}),
            "diffusion": {"u": "D", "w": f"D*(1 + g*x + g*x*{y})"},
        }
    )


def pair(axes, **values):
    """Two states, with forcing in t, x and y. One diffusion coefficient is constant and the other varies.

    With `MODE`, u is a decaying cosine mode. With `CLOSED`, there is no reaction.
    """
    return _pair(axes).with_values({name.replace("_", "."): value for name, value in values.items()})


def stacked(result, model, index):
    return np.array([result[state][index] for state in model.states])


@pytest.mark.parametrize("scheme", plain_schemes.STEPS)
@each_dimension
def test_kernel_matches_plain_numpy(scheme, axes):
    model = pair(axes, time_step=0.03, time_end=0.4)
    result, p = diffuse(model, scheme=scheme), SimpleNamespace(**model.parameters)
    lines = [result[axis].values for axis in "xy"[:axes]]
    x, y = [*(line.ravel() for line in np.meshgrid(*lines, indexing="ij")), 0][:2]
    of_u = plain_schemes.diffusion_matrices(lambda *_: p.D, lines)
    of_w = plain_schemes.diffusion_matrices(lambda x, y=0: p.D * (1 + p.g * x + p.g * x * y), lines)
    history, advance, times = (
        [stacked(result, model, 0).reshape(2, -1)],
        plain_schemes.STEPS[scheme],
        step_times(0.4, 0.03),
    )
    for t, tau in zip(times, np.diff(times), strict=False):
        u, w = history[-1]
        forcing = p.s * np.sin(3 * t + x) * np.exp(-y)
        history.append(
            [advance(u, forcing, p.a + p.b * w, of_u, tau), advance(w, 0, p.a - p.b * u, of_w, tau)]
        )
    np.testing.assert_allclose(stacked(result, model, -1).reshape(2, -1), history[-1], rtol=1e-11)
    np.testing.assert_allclose(result.least, np.min(history, axis=(0, 2)), rtol=1e-11)
    np.testing.assert_allclose(result.greatest, np.max(history, axis=(0, 2)), rtol=1e-11)
    assert result.attrs == {"scheme": scheme, "steps": 14, "outcome": "completed"}


@pytest.mark.slow
def test_gathering_constants_keeps_signs_and_quotients():
    rate = "-(a - u)/a*2 - a/(1 + u)/3 + -(a*(u - pi*t)) + a/u*(2 - u)/(a + x) - (-a)"
    model = variant(equations={"u": rate, "w": "1"}, time={"end": 0.02, "step": 0.01}).with_values({"D": 0})
    result = diffuse(model, scheme="euler", at=[0.01, 0.02])
    u, x, a, t = result.u[0].values, result.x.values, 0.7, 0.01
    slope = -(a - u) / a * 2 - a / (1 + u) / 3 - a * (u - np.pi * t) + a / u * (2 - u) / (a + x) + a
    np.testing.assert_allclose(result.u[1], u + 0.01 * slope, rtol=1e-13)


@pytest.mark.slow
def test_euler_does_not_multiply_a_product_out():
    rate = "-u*" + "*".join(["(1 + u/100)"] * 20)  # a million terms
    model = variant(equations={"u": rate, "w": "1"}, time={"end": 0.01, "step": 0.01}).with_values({"D": 0})
    u = diffuse(model, scheme="euler").u.values
    np.testing.assert_allclose(u[1], u[0] - 0.01 * u[0] * (1 + u[0] / 100) ** 20, rtol=1e-13)


@pytest.mark.slow
def test_crank_nicolson_damps_a_mode_by_its_factor_on_a_grid_too_large_for_the_cache():
    result = diffuse(pair(2, **MODE, a=0, space_step=0.005, time_end=0.03), scheme="crank-nicolson")
    damping = 2 * 0.05 * 0.01 / 0.005**2 * np.sin(np.pi * 0.005 / 2) ** 2
    np.testing.assert_allclose(result.u[-1], result.u[0] * ((1 - damping) / (1 + damping)) ** 6, atol=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "scheme", "printed"),
    [
        (GUEDRI.with_values({"time.end": 0.1}), "upp", plain_schemes.guedri_upp),
        (ALI, "semi-implicit", plain_schemes.ali_semi_implicit),
    ],
)
def test_generated_scheme_is_the_printed_one(model, scheme, printed):
    result = diffuse(model, scheme=scheme)
    fields = stacked(result, model, 0)
    for _ in range(round(model.end / model.step)):
        fields = printed(fields, SimpleNamespace(**model.parameters), model.space.step, model.step)
    np.testing.assert_allclose(stacked(result, model, -1), fields, rtol=1e-10, atol=1e-13)


def mode_error(scheme, axes, h, tau, eigenvalue):
    """The error against exp(−(a + axes·D·eigenvalue)·t) times the cosine mode."""
    model = pair(axes, **MODE, space_step=h, time_step=tau, time_end=0.25)
    u = diffuse(model, scheme=scheme).u.values
    return np.abs(u[1] - u[0] * np.exp(-(0.7 + axes * 0.05 * eigenvalue) * 0.25)).max()


@each_scheme
@each_dimension
def test_declared_orders(scheme, axes):
    on_grid = (2 * np.sin(np.pi / 16) * 8) ** 2
    coarse, fine = (mode_error(scheme, axes, 1 / 8, tau, on_grid) for tau in (0.002, 0.001))
    assert np.log2(coarse / fine) == pytest.approx(fixed_step(scheme).time_order, abs=0.15)
    coarse, fine = (mode_error(scheme, axes, h, 0.02 * h**4, np.pi**2) for h in (1 / 4, 1 / 8))
    assert np.log2(coarse / fine) == pytest.approx(fixed_step(scheme).space_order, abs=0.15)


@pytest.mark.parametrize("scheme", ["accurate", *NAMES])
@each_dimension
def test_conservation_under_pure_diffusion(scheme, axes):
    means = spatial_mean(diffuse(pair(axes, **CLOSED), scheme=scheme))
    drift = max(abs(float(means[state][1] / means[state][0]) - 1) for state in "uw")
    if scheme == "accurate":
        assert drift < 1e-7
    else:
        assert drift < 1e-12 if fixed_step(scheme).conservative else drift > 1e-5


@each_scheme
@each_dimension
def test_uniform_data_follow_the_ode(scheme, axes):
    model = pair(axes, s=0, u=2, w=0.5, time_step=1e-4)
    ode = load_model(
        {"name": "ode", "equations": {"u": "-(0.7 + 0.9*w)*u", "w": "0.9*u*w - 0.7*w"}}
        | {"initial": {"u": 2, "w": 0.5}, "time": {"end": 1}}
    )
    result, expected = diffuse(model, scheme=scheme), simulate(ode, at=[1])
    for state in "uw":
        np.testing.assert_allclose(
            result[state][-1], expected[state][0], rtol=3e-3 if scheme == "upp" else 3e-4
        )


def test_snapshots_are_at_the_nearest_steps():
    model, fractions = pair(1, time_step=0.03), []
    result = diffuse(model, scheme="euler", at=[1, 0.1, 0.09, 0.33, 0.992], progress=fractions.append)
    assert result.t.values.tolist() == [0.09, 0.33, pytest.approx(0.99), 1]
    np.testing.assert_array_equal(result.u[-1], diffuse(model, scheme="euler").u[-1])
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1
    assert diffuse(model, scheme="euler", at=[0]).steps == 0
    assert diffuse(model, scheme="euler", at=[1.5]).steps == 50


@pytest.mark.parametrize("start", [-3, -0.01, 3])
def test_extremes_of_either_sign(start):
    model = pair(1, u=start, a=0, b=0, s=1, time_end=2)
    every_step = diffuse(model, scheme="euler", at=step_times(2, 0.01)).u
    result = diffuse(model, scheme="euler").sel(state="u")
    assert (result.least, result.greatest) == (every_step.min(), every_step.max())


def test_memory_does_not_follow_the_steps():
    model = pair(1, time_step=1e-6)
    diffuse(model, scheme="euler", at=[1e-5])
    tracemalloc.start()
    diffuse(model, scheme="euler")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e6  # under a byte a step


@pytest.mark.parametrize(
    ("scheme", "values"), [("euler", {"D": 20}), ("crank-nicolson", {"a": 5000, "b": 0, "time_end": 2})]
)
def test_blow_up_gives_time_state_and_a_stable_step(scheme, values):
    model = pair(1, **values)
    with pytest.raises(ComputationError, match=r"in [uw] at t = 0\.\d+ with .* at step 0.01\.") as caught:
        diffuse(model, scheme=scheme)
    step = float(search(r"A step of (\S+) is stable", str(caught.value))[1])
    assert step < float(search(r"longest stable step is about (\S+)\. ", str(caught.value))[1])
    stable = model.with_values({"time.step": step})
    assert amplification(stable, scheme=scheme).factor.max() <= 1
    assert diffuse(stable, scheme=scheme).greatest.max() < 50
    partial = diffuse(model, scheme=scheme, at=[0, 0.02, 1], partial=True)
    assert partial.t.values.tolist() == [0, 0.02]
    assert partial.outcome == str(caught.value)
    assert np.isfinite(partial.greatest).all()


@pytest.mark.slow
def test_a_value_that_becomes_undefined_at_one_node_stops_the_run_at_that_step():
    """At x = 0, w = 0.35 − t is first negative at t = 0.4, so u is NaN one step later."""
    model = load_model(
        {
            "equations": {"w": "-1", "u": "sqrt(w)"},
            "initial": {"w": "0.35 + 100*x", "u": 1},
            "time": {"end": 2, "step": 0.1},
            "space": {"x": [0, 10], "step": 0.1},
            "diffusion": {"w": 0, "u": 0},
        }
    )
    run = diffuse(model, scheme="euler", partial=True)
    assert "the rate of u takes the square root of a negative number at t = 0.4" in run.outcome
    assert run.least[0] <= -0.05 and run.least[1] == 1


def test_no_step_is_promised_where_the_equations_blow_up():
    with pytest.raises(ComputationError, match="the equations may be the cause"):
        diffuse(pair(1, a=-400, b=0), scheme="euler", at=[3])


@pytest.mark.slow
def test_a_step_too_long_is_told_even_if_the_run_ends():
    model = load_model(Path(__file__).parents[1] / "cases" / "faults" / "step-too-long.yaml")
    with pytest.warns(AccuracyWarning, match=r"longest stable step is about 0\.005$"):
        assert "past the stability limit" in diffuse(model, scheme="euler").warning
    assert "warning" not in diffuse(model.with_values({"time.step": 0.005}), scheme="euler").attrs


@pytest.mark.parametrize(
    ("scheme", "values", "longest"),
    [
        # The shortest wave decays at a + 4D/h².
        ("euler", {"a": 10, "D": 5}, 2 / 330),
        ("crank-nicolson", {"a": 400}, 2 / 400),
        # An implicit term of growth divides by 1 − τ·rate.
        ("semi-implicit", {"a": -200}, 1 / 200),
    ],
)
def test_the_longest_stable_step(scheme, values, longest):
    model = pair(1, b=0, g=0, time_end=0.05, **values)
    with pytest.warns(AccuracyWarning, match=f"about {longest:.3g}$"):
        diffuse(model, scheme=scheme)
    assert "warning" not in diffuse(model.with_values({"time.step": 0.98 * longest}), scheme=scheme).attrs


@pytest.mark.slow
@pytest.mark.parametrize(
    ("equations", "message"),
    [
        # Each state's own loss allows a step of 2/150, and their exchange half of that.
        ({"u": "150*(w - u)", "w": "150*(u - w)"}, "about 0.00667"),
        ({"u": "-piecewise(0, t < 0.52, 400, t < 0.56, 0)*u", "w": "1"}, "about 0.005"),
        ({"u": "-max(0, 1 - 1000*abs(t - 0.505))*u", "w": "1"}, "may leap over"),
    ],
)
def test_other_steps_that_are_too_long(equations, message):
    with pytest.warns(AccuracyWarning, match=message):
        diffuse(variant(equations=equations).with_values({"D": 0}), scheme="euler")


def test_a_course_gives_the_schemes_own_values_without_keeping_them(monkeypatch):
    monkeypatch.setattr("hbvrep.solvers.diffusion.course._KEPT_VALUES", 100)
    model, times = pair(1, time_step=0.003), np.array([0.9, 0.0015, 0.333, 1])
    found = course(model, scheme="euler", snapshots=2, partial=False)
    every_step = diffuse(model, scheme="euler", at=step_times(1, 0.003))
    assert found.knots.size <= 10
    np.testing.assert_allclose(found.at(times).u, every_step.u.interp(t=times), rtol=1e-12)


def variant(**changes):
    return load_model({key: value for key, value in (pair(1).to_dict() | changes).items() if value})


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        (pair(1), {"scheme": "eular"}, "Did you mean 'euler'"),
        (pair(1), {"at": [-1]}, "0 or more"),
        (pair(1), {"at": []}, "0 or more"),
        (pair(1), {"tolerance": 0}, "tolerance"),
        (pair(2, space_step=0.001), {"at": np.linspace(0, 1, 100)}, "past the limit"),
        (variant(time={"end": 1}), {"scheme": "upp"}, "needs a step"),
        (variant(events={"cull": {"at": 0.5, "set": {"u": 0}}}), {"scheme": "upp"}, r"events \(cull\)"),
        (variant(events={"cull": {"when": "u > 5", "set": {"u": 0}}}), {}, "waits for a condition"),
        (variant(events={"cull": {"at": 0.5, "set": {"a": "u"}}}), {}, "parameter a vary in space"),
        (variant(initial={"u": "1/(x - 0.5)", "w": 1}), {}, "initial u is not finite at x = 0.5"),
        (variant(diffusion={"w": "x - 0.5"}), {}, "coefficient of w"),
        (variant(diffusion={"w": "x - 0.5"}), {"scheme": "euler"}, "coefficient of w"),
        (load_model(PAPERS / "ali2024" / "models" / "model.yaml"), {}, "no `space`"),
    ],
)
def test_bad_input(model, options, message):
    with pytest.raises(InputError, match=message):
        diffuse(model, **options)


@each_scheme
@each_dimension
@pytest.mark.parametrize("wave", [1, 3, 4])
@pytest.mark.filterwarnings("ignore:the step 0.9 is past")
def test_amplification_is_the_growth_of_a_cosine_mode(scheme, axes, wave):
    model = pair(axes, **MODE | {"wave": wave}, time_step=0.9, time_end=0.9)
    u = diffuse(model, scheme=scheme).u.values
    factor = amplification(model, scheme=scheme, angles=5).factor.sel(state="u")[wave]
    np.testing.assert_allclose(np.abs(u[1]), float(factor) * np.abs(u[0]), atol=1e-12)


def test_amplification_is_what_the_papers_derive():
    p, result = SimpleNamespace(**GUEDRI.parameters), amplification(GUEDRI, scheme="upp")
    wave, ratio = np.sin(result.angle.values / 2) ** 2, np.array([[p.d1, p.d2, p.d3, p.d4]]).T / 2
    loss = p.mu0 + np.array([[p.gamma3, p.sigma, p.gamma1, p.mu1 + p.gamma2 - p.mu * p.omega * p.nu]]).T
    printed = np.abs(1 + 4 * ratio - 8 * ratio * wave) / (1 + 4 * ratio + 0.005 * loss)  # (5.16) to (5.19)
    np.testing.assert_allclose(result.factor, printed, atol=1e-14)

    p, result = (
        SimpleNamespace(**ALI.parameters),
        amplification(ALI, scheme="semi-implicit", at={"I": 3, "I_c": 5}),
    )
    losses = [
        p.omega * 3 + p.rho * p.omega * 5 + p.gamma3 + p.d0 + p.mu,
        p.eta1 + p.d0 + p.mu,
        p.beta1 + p.gamma1 + p.d0 + p.mu,
        p.beta2 * p.eta2 + p.d0 + p.d1 - p.Lambda1 * p.Lambda2 * p.alpha,
        p.beta3 + p.d0 + p.d2,
        p.d0,
        p.theta + p.d0,
    ]
    np.testing.assert_allclose(
        result.factor, [1 / (1 + loss + 4 * wave) for loss in losses]
    )  # (4.21), (4.22)


def test_amplification_allows_the_growth_that_the_equations_have():
    allowed = [float(amplification(pair(1, a=a), scheme="upp").allowed[0]) for a in (0.7, -3)]
    assert allowed == pytest.approx([1, np.exp(0.03)])


def test_amplification_takes_the_worst_node():
    factor = amplification(pair(1, time_step=1), scheme="euler").factor.sel(state="w")
    assert float(factor[-1]) == pytest.approx(0.7 + 4 * 0.15 * 16 - 1)
    with pytest.raises(InputError, match="unknown state"):
        amplification(pair(1), scheme="euler", at={"v": 1})


def test_convergence_in_time():
    model = pair(1, space_step=0.125)
    result = convergence(model, schemes=list(NAMES), refine="time", steps=[0.001, 0.002, 0.004])
    np.testing.assert_allclose(result.order, 1, atol=0.15)
    unstable = convergence(pair(1, D=20), schemes=["euler"], refine="time", steps=[0.01, 1e-4, 5e-5])
    assert np.isnan(unstable.error.values[0]).tolist() == [True, False, False]


@pytest.mark.slow
def test_convergence_in_space_finds_the_error_of_the_stencil():
    h = np.array([1 / 4, 1 / 8, 1 / 16])
    result = convergence(pair(1, **MODE), schemes=list(NAMES), refine="space", steps=h.tolist())
    exact = np.expm1(0.05 * (np.pi**2 - (2 * np.sin(np.pi * h / 2) / h) ** 2))
    np.testing.assert_allclose(result.error, [exact] * 4, rtol=0.02)
    np.testing.assert_allclose(result.order, 2, atol=0.15)
    assert (abs(result.error - exact) <= result.uncertainty + 1e-3 * exact).all()
    assert (abs(shaken(result).order - result.order) > 0).all()


@pytest.mark.parametrize(("power", "order"), [(2, 0), (3, 1), (4, 2)])
@pytest.mark.slow
def test_upp_converges_only_as_fast_as_tau_over_h_squared(power, order):
    steps = [1 / 16, 1 / 32] if power == 4 else [1 / 64, 1 / 128]
    result = convergence(
        pair(1, **MODE, time_end=0.2), schemes=["upp"], refine="joint", steps=steps, power=power
    )
    assert float(result.order[0]) == pytest.approx(order, abs=0.15)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"refine": "times"}, "Did you mean 'time'"),
        ({"steps": [0.1]}, "two or more"),
        ({"steps": [0.25, 0.2]}, "nested"),
        ({"schemes": ["accurate"]}, "no fixed step"),
    ],
)
def test_convergence_refuses(options, message):
    with pytest.raises(InputError, match=message):
        convergence(pair(1), **{"schemes": ["euler"], "refine": "space", "steps": [0.5, 0.25]} | options)


_DECAY = """
import sys
from hbvrep.model.file import load_model
from hbvrep.solvers.diffusion.amplification import amplification
from hbvrep.solvers.diffusion.diffuse import diffuse

model = load_model({"name": "decay", "parameters": {"a": sys.argv[1]}, "equations": {"u": "-a*u"},
    "initial": {"u": 1}, "time": {"end": 1, "step": 1}, "space": {"x": [0, 1], "step": 0.5}})
amplification(model, scheme="euler")
assert not {"numba", "scipy", "sympy"} & set(sys.modules)
print(float(diffuse(model, scheme="euler").u[-1, 0]))
"""


@pytest.mark.slow
def test_kernel_is_cached_across_processes_and_parameter_values(tmp_path):
    def run(rate, **folders):
        environment = os.environ | {name: str(path) for name, path in folders.items()}
        environment.pop("NUMBA_CACHE_DIR", None)
        output = subprocess.check_output([sys.executable, "-c", _DECAY, str(rate)], env=environment)
        return float(output), {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*.nb[ci]")}

    (tmp_path / "file").touch()  # no folder can be made here, so the user's cache takes over
    value, written = run(0.25, HBVREP_CACHE=tmp_path / "file", XDG_CACHE_HOME=tmp_path)
    assert (value, len(written)) == (0.75, 2)
    assert run(0.5, HBVREP_CACHE=tmp_path / "hbvrep") == (0.5, written)
