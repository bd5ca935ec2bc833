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

Rate = Callable[[float, Array], Array]
ORDERS = {"euler": 1, "semi-implicit": 1, "rk4": 4}
METHODS = ("accurate", *ORDERS)
BLOW_UP = 1e100
_EVALUATIONS = 2_000_000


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
            t, y, outcome = _accurate(model, times, tolerance)
        else:
            t, y, outcome = _fixed(model, method, times)
    if outcome and not partial:
        raise ComputationError(outcome)
    variables = {state: ("t", y[:, i]) for i, state in enumerate(model.states)}
    return xr.Dataset(variables, coords={"t": t}, attrs={"method": method, "outcome": outcome or "completed"})


def rate_function(model: Model) -> Rate:
    """The right-hand side f(t, state), with each control at its default."""
    constants = model.constants
    rates = compile_function(model.rates, ("t",), model.states, tuple(constants))
    values = tuple(np.array(list(constants.values())))
    return lambda t, y: np.array(rates((np.float64(t),), y, values))


def step_times(end: float, step: float) -> Array:
    """Whole steps from 0, and a shorter last one where `step` does not divide `end`."""
    return np.append(np.arange(max(1, math.ceil(end / step - 1e-9))) * step, end)


def _blown_up(model: Model, t: float, y: Array) -> str:
    state = model.states[int(np.argmax(np.nan_to_num(np.abs(y), nan=np.inf, posinf=np.inf)))]
    return f"the solution blows up or becomes undefined in {state} at t = {t:.6g}"


def _accurate(model: Model, times: Array, tolerance: float) -> tuple[Array, Array, str]:
    from scipy.integrate import LSODA

    rate, start = rate_function(model), initial_state(model)
    grid, order = np.unique(times, return_inverse=True)
    values = np.full((grid.size, start.size), np.nan)
    done = int(grid[0] == 0)
    values[:done] = start
    # A state is followed down to a millionth of the least one at the start.
    floor = tolerance * 1e-6 * min(np.abs(start[start != 0]).min(initial=1.0), 1.0)
    # Forcing in time can hide a pulse between two long steps.
    forced = "t" in names(*model.rates)
    longest = grid[-1] / 200 if forced and grid[-1] else np.inf
    solver = LSODA(rate, 0.0, start, grid[-1], rtol=tolerance, atol=max(floor, 1e-100), max_step=longest)
    outcome = ""
    with warnings.catch_warnings(action="ignore"):
        while done < grid.size and not outcome:
            before = solver.t
            solver.step()
            if solver.status == "failed" or solver.t == before or not np.abs(solver.y).max() < BLOW_UP:
                outcome = _blown_up(model, solver.t, solver.y)
            elif solver.nfev > _EVALUATIONS:
                outcome = f"no progress past t = {solver.t:.6g}: the equations may be singular or jump there"
            elif (reached := int(np.searchsorted(grid, solver.t, side="right"))) > done:
                values[done:reached] = solver.dense_output()(grid[done:reached]).T
                done = reached
    kept = order < done
    return times[kept], values[order[kept]], outcome


def _stepper(model: Model, method: str) -> Callable[[float, Array, float], Array]:
    if method == "semi-implicit":
        gains, losses = gain_and_loss(model)
        parts = compile_function(gains + losses, ("t",), model.states, tuple(model.constants))
        values = np.array(list(model.constants.values()))

        def semi_implicit(t: float, y: Array, h: float) -> Array:
            gain, loss = np.reshape(parts((t,), y, values), (2, -1))
            return (y + h * gain) / (1 + h * loss)

        return semi_implicit
    f = rate_function(model)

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
