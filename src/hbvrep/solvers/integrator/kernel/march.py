"""Stepping for as long as the solution is smooth, and reading the steps afterwards."""

from __future__ import annotations

import math

import numpy as np

from hbvrep.solvers.integrator.kernel import tables as T
from hbvrep.solvers.integrator.kernel import work as W
from hbvrep.solvers.integrator.kernel.extremes import note, note_turns
from hbvrep.solvers.integrator.kernel.radau import attempt, linearize, weights
from hbvrep.solvers.integrator.kernel.switches import first_turn, sweeps
from hbvrep.solvers.integrator.kernel.work import Floats, Rows, Work

SHORTEST = 2e-14  # of a step, as a share of t
STRAIN = 500


def begin(w: Work, may_sink: int) -> None:
    """Start from `y` at t = 0."""
    w.t = 0.0
    w.h = 0.0
    w.switched = 0
    for i in range(w.n):
        w.sign[i] = 0.0
        w.clear[i] = 0.0
        w.may_sink[i] = may_sink * W.CROSSINGS
        w.least[i] = math.inf
        w.greatest[i] = -math.inf
        note(w, i)


def record(w: Work, h: float) -> None:
    at = w.count * w.width
    w.records[at, 0] = w.t
    w.records[at, 1] = h
    for i in range(w.n):
        note(w, i)
        w.records[at + 1 + i] = w.z[i]
        w.records[at + 1 + i, T.CHECK] = w.y[i]
        w.records[at + 1 + w.n + i // 8, i % 8] = w.sign[i]
    w.count += 1


def hold(w: Work) -> None:
    """Record the present values, as a step in which nothing changes."""
    for i in range(w.n):
        w.z[i] = np.full(8, 0.0)
    record(w, math.inf)


def first_step(w: Work, span: float) -> float:
    h = span
    for i in range(w.n):
        size = 1.0 if w.sign[i] != 0 else abs(w.y[i])
        if 0 < 0.3 * size < h * abs(w.f[i]):
            h = 0.3 * size / abs(w.f[i])
    return max(h, 1e-9 * span)


def depth(w: Work, i: int) -> float:
    one_sign = w.least[i] >= 0 or w.greatest[i] <= 0
    return max(W.DEPTH * max(w.greatest[i], -w.least[i]) if one_sign else 0.0, W.SMALLEST)


def is_sinking(w: Work, i: int, room: float) -> bool:
    return 1e-280 < abs(w.y[i]) < room * depth(w, i) and w.z[i, T.LAST] / w.y[i] < 0 and w.may_sink[i] != 0


def review(w: Work) -> int:
    """Note the extremes of the last step, and give each variable the form that suits its size."""
    status = W.PAUSED
    room = 1.0
    for i in range(w.n):
        note(w, i)
        if w.sign[i] == 0:
            if not abs(w.y[i]) < W.BLOW_UP:
                return W.BLOWN_UP
            note_turns(w, i)
            room = math.sqrt(W.RISE) if is_sinking(w, i, 1.0) else room  # those close behind go with it
    for i in range(w.n):
        if w.sign[i] != 0:
            if w.y[i] > math.log(depth(w, i) * W.RISE):
                w.y[i] = w.sign[i] * math.exp(w.y[i])
                w.sign[i] = 0.0
                status = W.RESCALED
        elif is_sinking(w, i, room):
            w.sign[i] = w.y[i] / abs(w.y[i])
            w.y[i] = math.log(abs(w.y[i]))
            status = W.RESCALED
    return status


def advance(w: Work) -> int:
    """Step to `until`, through each of `stops`, unless something calls for Python first."""
    w.previous = 0.0
    w.switched = 0
    while w.t < w.until and w.count < w.capacity:
        while w.stops[w.next_stop] <= w.t:
            w.next_stop += 1
        stop = min(w.stops[w.next_stop], w.until)
        if not linearize(w, min(w.h, stop - w.t)):
            return W.UNDEFINED
        if w.h == 0:
            w.h = first_step(w, w.until - w.t)
        growth = 6.0
        while True:
            if not w.h > SHORTEST * w.t + 1e-300:
                return W.COLLAPSED
            end = stop if w.t + 1.05 * w.h >= stop else w.t + w.h
            h = end - w.t
            error = attempt(w, h, stop)
            change = 0.3 if error != error else max(0.1, min(growth, 0.85 * math.pow(error, -0.125)))
            if error <= 1:
                swept = sweeps(w, h)
                change = min(change, 0.9 / swept)
                if swept <= 1:
                    break
            if w.swamped >= 0:
                w.strain += 1
                if w.strain > STRAIN:
                    return W.SWAMPED
            w.h = h * change
            w.previous = 0.0 if error != error else w.previous
            growth = 1.0
        w.h = max(w.h, h * change) if end == stop else h * change
        w.previous = 0.0 if end == stop else h
        record(w, h)
        start = w.t
        if first_turn(w, h, end):
            w.switched = 1
            # The next turn may follow as closely. One just after 0 gives no scale for a step.
            w.h = min(w.h, max(1000 * (w.t - start), 1e-9 * max(w.t, w.onset)))
            return review(w)
        w.t = end
        for i in range(w.n):
            w.y[i] += w.z[i, T.LAST]
            w.last[i] = w.z[i]
        status = review(w)
        if status != W.PAUSED:
            return status
    return W.PAUSED


def sample(records: Rows, count: int, n: int, times: Floats, size: int, until: float, out: Floats) -> None:
    """Fill row i of `out` with variable i, at those of `times` from the first record's up to `until`."""
    width = 1 + n + (n + 7) // 8
    low = 0
    for m in range(size):
        t = times[m]
        if records[0, 0] <= t <= until:
            high = min(low + 1, count - 1)
            if not records[low * width, 0] <= t < records[high * width, 0]:
                low = 0
                high = count
            while high - low > 1:
                middle = (low + high) // 2
                later = records[middle * width, 0] <= t
                low = middle if later else low
                high = high if later else middle
            at = low * width
            shares = weights((t - records[at, 0]) / records[at, 1])
            for i in range(n):
                value = (shares * records[at + 1 + i]).sum()
                sign = records[at + 1 + n + i // 8, i % 8]
                out[i * size + m] = value if sign == 0 else sign * math.exp(value)
