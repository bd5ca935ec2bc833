"""Ordinary differential equations. No value is ever clipped: a negative one is a finding."""

import math
import warnings
from collections.abc import Callable, Sequence

import numpy as np
import xarray as xr

from hbvrep.errors import ComputationError, InputError, unknown
from hbvrep.model.expression import names
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, compile_function, initial_state
from hbvrep.model.terms import gain_and_loss

Rate = Callable[[float, Sequence[float]], Sequence[float]]
ORDERS = {"euler": 1, "semi-implicit": 1, "rk4": 4}
METHODS = ("accurate", *ORDERS)
BLOW_UP = 1e100
# The solver has stalled if, at its pace over the last so many evaluations, doubling t would take more than this.
_PATIENCE, _EVALUATIONS = 20_000, 10_000_000


def simulate(
    model: Model,
    *,
    at: Sequence[float] | Array | None = None,
    method: str = "accurate",
    tolerance: float = 1e-10,
    partial: bool = False,
) -> xr.Dataset:
    """Solve the model's ODEs with each control at its default. Returns one variable per state, over `t`.

    `accurate` is LSODA, which switches to a stiff method by itself, at the relative `tolerance`. `euler`,
    `rk4` and `semi-implicit` take the model's `time.step`, and are interpolated linearly between steps.
    `at` gives the times wanted. A blow-up raises `ComputationError`, unless `partial` asks for the
    solution as far as it goes, in which case the attribute `outcome` says what happened.
    """
    if method not in METHODS:
        raise InputError(unknown("method", method, METHODS))
    times = None if at is None else np.asarray(at, dtype=float)
    if times is not None and not (times.size and np.all(np.isfinite(times) & (times >= 0))):
        raise InputError("the times must be finite, and 0 or more")
    with np.errstate(all="ignore"):
        if method == "accurate":
            times = np.linspace(0, model.end, 201) if times is None else times
            t, y, outcome = _accurate(model, times, tolerance, partial)
        else:
            t, y, outcome = _fixed(model, method, times)
    if outcome and not partial:
        raise ComputationError(outcome)
    variables = {state: ("t", y[:, i]) for i, state in enumerate(model.states)}
    return xr.Dataset(variables, coords={"t": t}, attrs={"method": method, "outcome": outcome or "completed"})


def rate_function(model: Model) -> Rate:
    """The right-hand side f(t, state), with each control at its default."""
    rates = compile_function(model.rates, ("t",), model.states, tuple(model.constants))
    values = tuple(model.constants.values())

    def rate(t: float, y: Sequence[float]) -> Sequence[float]:
        # Python's floats are several times faster than NumPy's, but raise or turn complex where those give NaN.
        try:
            return [*map(float, rates((t,), y, values))]
        except (ArithmeticError, TypeError):
            return rates((np.float64(t),), np.array(y), np.array(values))

    return rate


def step_times(end: float, step: float) -> Array:
    """Whole steps from 0, and a shorter last one where `step` does not divide `end`."""
    return np.append(np.arange(max(1, math.ceil(end / step - 1e-9))) * step, end)


def _blown_up(model: Model, t: float, y: Array) -> str:
    state = model.states[int(np.argmax(np.nan_to_num(np.abs(y), nan=np.inf, posinf=np.inf)))]
    return f"the solution blows up or becomes undefined in {state} at t = {t:.6g}"


class _Stopped(Exception):
    """Carries the outcome out of the integrator's loop."""


def _accurate(model: Model, times: Array, tolerance: float, partial: bool) -> tuple[Array, Array, str]:
    from scipy.integrate import odeint

    rate, start = rate_function(model), initial_state(model)
    grid = np.union1d([0.0], times)
    # A state is followed down to a millionth of the least one at the start.
    floor = tolerance * 1e-6 * np.abs(start[start != 0]).min(initial=1.0)
    # Infection can regrow from a trough of any depth, so it is followed much further.
    floors = [1e-50 if state in model.infected else max(floor, 1e-100) for state in model.states]
    # Forcing in time can hide a pulse between two long steps.
    longest = grid[-1] / 200 if "t" in names(*model.rates) else 0.0
    calls, checkpoint, last = 0, 1e-300, (0.0, start.tolist())

    def watched(t: float, y: Array) -> Sequence[float]:
        nonlocal calls, checkpoint, last
        calls, last = calls + 1, (t, y.tolist())
        if not sum(map(abs, last[1])) < BLOW_UP:
            raise _Stopped(_blown_up(model, t, y))
        if calls % _PATIENCE == 0:
            if t < checkpoint * (1 + _PATIENCE / _EVALUATIONS):
                raise _Stopped(
                    f"{_blown_up(model, t, y)}, or the equations jump there: the solver makes no progress"
                )
            checkpoint = t
        return rate(*last)

    try:
        with warnings.catch_warnings(action="ignore"):
            options = {"rtol": tolerance, "atol": floors, "hmax": longest, "mxstep": _EVALUATIONS}
            values, report = odeint(
                watched, start, grid, tcrit=grid[-1:], tfirst=True, full_output=True, **options
            )
        if grid.size > 1 and not ("successful" in report["message"] and np.isfinite(values).all()):
            raise _Stopped(_blown_up(model, last[0], np.array(last[1])))
    except _Stopped as stop:
        # The integrator's output is lost with it, so what is wanted of the way there is solved again.
        reached = min(last[0], grid[-1]) * (1 - 1e-4) if partial else 0.0
        return *_accurate(model, times[times <= reached], tolerance, partial)[:2], str(stop)
    return times, values[np.searchsorted(grid, times)], ""


def _stepper(model: Model, method: str) -> Callable[[float, Array, float], Array]:
    if method == "semi-implicit":
        gains, losses = gain_and_loss(model)
        parts = compile_function(gains + losses, ("t",), model.states, tuple(model.constants))
        values = np.array(list(model.constants.values()))

        def semi_implicit(t: float, y: Array, h: float) -> Array:
            gain, loss = np.reshape(parts((t,), y, values), (2, -1))
            return (y + h * gain) / (1 + h * loss)

        return semi_implicit
    rate = rate_function(model)

    def f(t: float, y: Array) -> Array:
        return np.array(rate(float(t), y.tolist()))

    def rk4(t: float, y: Array, h: float) -> Array:
        k1 = f(t, y)
        k2 = f(t + h / 2, y + h / 2 * k1)
        k3 = f(t + h / 2, y + h / 2 * k2)
        return y + h / 6 * (k1 + 2 * k2 + 2 * k3 + f(t + h, y + h * k3))

    return rk4 if method == "rk4" else lambda t, y, h: y + h * f(t, y)


def _fixed(model: Model, method: str, times: Array | None) -> tuple[Array, Array, str]:
    if model.step is None:
        raise InputError(f"the method {method!r} needs a step: add `step` under `time`, or set time.step")
    # with_values holds the number of steps to its limit.
    end = model.end if times is None else model.with_values({"time.end": max(times.max(), model.step)}).end
    grid, advance = step_times(end, model.step), _stepper(model, method)
    values = np.empty((grid.size, len(model.states)))
    values[0], outcome = initial_state(model), ""
    for n in range(1, grid.size):
        values[n] = advance(grid[n - 1], values[n - 1], grid[n] - grid[n - 1])
        if not np.abs(values[n]).max() < BLOW_UP:
            outcome = f"{_blown_up(model, grid[n], values[n])} with {method} at step {model.step:g}"
            grid, values = grid[:n], values[:n]
            break
    if times is None:
        return grid, values, outcome
    times = times[times <= grid[-1]]
    return times, np.column_stack([np.interp(times, grid, column) for column in values.T]), outcome
