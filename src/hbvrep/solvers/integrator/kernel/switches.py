"""Conditions and floors are held fixed during a step. These find the first time at which one should turn."""

from __future__ import annotations

import math

import numpy as np

from hbvrep.solvers.integrator.kernel import tables as T
from hbvrep.solvers.integrator.kernel.radau import aim, apply, finite
from hbvrep.solvers.integrator.kernel.tape import run
from hbvrep.solvers.integrator.kernel.work import Work


def is_due(w: Work, j: int, lane: int) -> bool:
    live = w.registers[w.live_at[j], lane]
    mode = w.registers[w.mode_at[j], lane]
    return live != mode and (live == live or mode == mode)


def settle(w: Work) -> None:
    """Load the present values, and set each switch by them. One may feed another, so that can take rounds."""
    r = w.registers
    r[0] = np.full(8, w.t)
    w.sunken = 0
    for i in range(w.n):
        r[1 + i] = np.full(8, w.y[i])
        r[w.sign_at[i]] = np.full(8, w.sign[i])
        w.sunken += 1 if w.sign[i] != 0 else 0
    for i in range(w.constant_count):
        r[w.constant_at[i]] = np.full(8, w.constants[i])
    turned = True
    while turned:
        run(r, w.setup, 8)
        run(r, w.watch, 8)
        turned = False
        for j in range(w.switches):
            if is_due(w, j, 0):
                r[w.mode_at[j]] = r[w.live_at[j]]
                turned = True


def look(w: Work, h: float, low: float, high: float) -> int:
    """Run the switches at eight even times of the step. Returns the first lane where one is due, or 0."""
    r = w.registers
    r[0] = np.where(T.EVEN < 1, low + (high - low) * T.EVEN, high)
    aim(w, (r[0] - w.t) / h)
    for i in range(w.n):
        r[1 + i] = w.y[i] + apply(w.basis, w.z[i], 7)
    run(r, w.watch, 8)
    for lane in range(1, 8):
        for j in range(w.switches):
            if is_due(w, j, lane):
                return lane
    return 0


def sweeps(w: Work, h: float) -> float:
    """The most by which a phase moves in the step, as a multiple of what eight looks can follow."""
    most = 0.0
    if w.phases > 0:
        look(w, h, w.t, w.t + h)
    for j in range(w.phases):
        phase = w.registers[w.phase_at[j]]
        most = max(most, finite(phase.max() + (-phase).max()) / 3)
    return most


def graze(w: Work, h: float, j: int, end: float) -> float:
    """A time at which switch j is due, if its margin dips to 0 between two of the times looked at."""
    times = w.t + (end - w.t) * T.EVEN
    margins = w.margins[j]
    for _ in range(10):
        nearest = 0
        for lane in range(8):
            if margins[lane] < margins[nearest]:
                nearest = lane
        if not 2 * margins[nearest] < margins.max():
            break
        lane = look(w, h, times[max(nearest - 1, 0)], times[min(nearest + 1, 7)])
        if lane > 0:
            return w.registers[0, lane]
        times = w.registers[0].copy()
        margins = abs(w.registers[w.margin_at[j]])
    return math.inf


def first_turn(w: Work, h: float, end: float) -> bool:
    """If a switch turns by `end`, move `t` and `y` to the first floating-point time at which it is due."""
    if w.switches == 0:
        return False
    r = w.registers
    lane = look(w, h, w.t, end)
    high = r[0, lane] if lane > 0 else math.inf
    for j in range(w.switches):
        w.margins[j] = abs(r[w.margin_at[j]])
    for j in range(w.switches):
        high = min(high, graze(w, h, j, end))
    if high > end:
        return False
    low = w.t
    while True:
        lane = look(w, h, low, high)
        if lane == 0 or (r[0, lane - 1] == low and r[0, lane] == high):
            break
        low = r[0, lane - 1]
        high = r[0, lane]
    w.t = high
    for i in range(w.n):
        value = r[1 + i, 7]
        passes_zero = w.sign[i] == 0 and value != 0 and r[1 + i, 0] / value < 0
        w.y[i] = 0.0 if passes_zero else value
    return True
