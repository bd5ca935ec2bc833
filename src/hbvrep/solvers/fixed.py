"""Schemes with a fixed step, as papers use them, and a test of whether that step is too long."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from hbvrep.errors import InputError
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, compile_function, evaluate_array, initial_state
from hbvrep.model.terms import gain_and_loss
from hbvrep.solvers.breaks import breaks
from hbvrep.solvers.diagnosis import why_undefined
from hbvrep.solvers.integrator.drive import Integration
from hbvrep.solvers.integrator.gradients import gradients
from hbvrep.solvers.integrator.kernel.work import BLOW_UP
from hbvrep.solvers.solution import sampled

ORDERS = {"euler": 1, "semi-implicit": 1, "rk4": 4}


def step_times(end: float, step: float) -> Array:
    """Whole steps from 0, and a shorter last one where `step` does not divide `end`."""
    return np.append(np.arange(max(1, math.ceil(end / step - 1e-9))) * step, end)


def _rate_function(model: Model) -> Callable[[float, Sequence[float]], Sequence[float]]:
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


def _stepper(model: Model, method: str) -> Callable[[float, Array, float], Array]:
    if method == "semi-implicit":
        gains, losses = gain_and_loss(model)
        parts = compile_function(gains + losses, ("t",), model.states, tuple(model.constants))
        values = np.array(list(model.constants.values()))

        def semi_implicit(t: float, y: Array, h: float) -> Array:
            gain, loss = np.reshape(parts((t,), y, values), (2, -1))
            return (y + h * gain) / (1 + h * loss)

        return semi_implicit
    rate = _rate_function(model)

    def f(t: float, y: Array) -> Array:
        return np.array(rate(float(t), y.tolist()))

    def rk4(t: float, y: Array, h: float) -> Array:
        k1 = f(t, y)
        k2 = f(t + h / 2, y + h / 2 * k1)
        k3 = f(t + h / 2, y + h / 2 * k2)
        return y + h / 6 * (k1 + 2 * k2 + 2 * k3 + f(t + h, y + h * k3))

    return rk4 if method == "rk4" else lambda t, y, h: y + h * f(t, y)


def march(model: Model, method: str, times: Array | None) -> tuple[Array, Array, str, list[str]]:
    """The times reached, a row for each state, why it stopped if it did, and any doubts about the step."""
    model.require_no_events(f"the method {method!r}")
    if model.step is None:
        raise InputError(f"the method {method!r} needs a step: add `step` under `time`, or set time.step")
    # with_values holds the number of steps to its limit.
    end = model.end if times is None else model.with_values({"time.end": max(times.max(), model.step)}).end
    grid, advance = step_times(end, model.step), _stepper(model, method)
    values = np.empty((grid.size, len(model.states)))
    values[0], outcome = initial_state(model), ""
    with np.errstate(all="ignore"):
        doubts = [_unstable(model, method, grid), breaks(model, end=end).leapt_by(model.step)]
        for n in range(1, grid.size):
            values[n] = advance(grid[n - 1], values[n - 1], grid[n] - grid[n - 1])
            if not np.abs(values[n]).max() < BLOW_UP:
                before = dict(zip(model.states, values[n - 1], strict=True), t=grid[n - 1])
                state = model.states[int(np.argmax(np.nan_to_num(np.abs(values[n]), nan=np.inf)))]
                cause = f"the solution blows up or becomes undefined in {state} at t = {grid[n]:.6g}"
                outcome = f"{why_undefined(model, before) or cause} with {method} at step {model.step:g}"
                outcome += f": {doubts[0]}" if doubts[0] else ""
                grid, values, doubts = grid[:n], values[:n], []
                break
    rows = values.T
    if times is not None:
        times = times[times <= grid[-1]]
        grid, rows = times, np.array([np.interp(times, grid, row) for row in rows])
    return grid, rows, outcome, [doubt for doubt in doubts if doubt]


def _unstable(model: Model, method: str, grid: Array) -> str | None:
    """A warning, if along the true solution the scheme amplifies a disturbance that the model damps."""
    shares = np.union1d(np.linspace(0, 1, 33), np.geomspace(1 / grid.size, 1, 32))
    times = np.unique(grid[(shares * (grid.size - 2)).astype(int)])
    spans = np.diff(times, append=grid[-1])
    states = sampled(Integration(model, grid[-1], 1e-4), times)
    values = {**model.constants, "t": times, **dict(zip(model.states, states, strict=True))}
    jacobians = np.nan_to_num(
        gradients(model.rates, model.states, values).transpose(2, 0, 1), posinf=0, neginf=0
    )
    losses = np.zeros_like(states)
    for row, loss in zip(losses, gain_and_loss(model)[1] if method == "semi-implicit" else (), strict=False):
        row[:] = np.nan_to_num(evaluate_array(loss, values))
    rates = np.linalg.eigvals(jacobians)

    def is_stable(h: float) -> bool:
        divisors = 1 + h * losses.T
        if (divisors <= 0).any():
            return False
        z = h * (np.linalg.eigvals(jacobians / divisors[:, :, None]) if losses.any() else rates)
        factors = sum(z**k / math.factorial(k) for k in range(ORDERS[method] + 1))
        growth = np.where(z.real <= 0, np.log(np.maximum(abs(factors), 1)), 0)
        # A slow oscillation gains only a little in each step, which counts once it adds up to a doubling.
        return not ((growth > 1e-9) & (abs(z) > 1)).any() and growth.max(axis=1) @ spans / h < math.log(2)

    step = grid[1]
    if is_stable(step):
        return None
    low, high = step * 1e-20, step
    while high > low * 1.001:
        middle = math.sqrt(low * high)
        low, high = (middle, high) if is_stable(middle) else (low, middle)
    return f"the step {step:g} is past the stability limit of {method}: the longest stable step is about {high:.3g}"
