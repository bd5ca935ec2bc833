"""Meshes in time: splitting them, and reading values between their nodes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.solvers.control.problem import Problem

_PLOT_INTERVALS = 200
_MOST_POINTS = 20_000
_CHORD_ERROR = 1e-4


def even_mesh(problem: Problem, intervals: int) -> Array:
    """Equal intervals, more of them under forcing in time, and the problem's marks."""
    t = np.linspace(0, problem.model.end, (max(intervals, 128) if problem.forced else intervals) + 1)
    # A node that all but meets a mark would leave an interval with no room for a step's stages.
    marks = np.append(problem.marks[problem.marks < t[-1] * (1 - 1e-12)], t[-1])
    marks = marks[np.diff(marks, prepend=0) > 1e-12 * marks]
    clear = np.searchsorted(marks, t * (1 - 1e-6)) == np.searchsorted(marks, t * (1 + 1e-6))
    return np.union1d(t[clear], marks)


def split(t: Array, pieces: Any) -> Array:
    """Cut each interval into its number of equal `pieces`."""
    counts = np.broadcast_to(pieces, t.size - 1).astype(int)
    edges = np.append(0, np.cumsum(counts))
    return np.unique(np.interp(np.arange(edges[-1] + 1), edges, t))


def interpolate(times: Array, t: Array, values: Array) -> Array:
    """Each column of `values`, linear between the nodes `t`."""
    return np.column_stack([np.interp(times, t, column) for column in values.T])


def staircase(t: Array, levels: Array) -> tuple[Array, Array]:
    """Nodes and values for a control that holds each row of `levels` across its interval of `t`."""
    ends = np.append(t[1:-1] - 1e-12 * np.minimum(t[1:-1], 1e11 * np.diff(t)[:-1]), t[-1])
    return np.column_stack([t[:-1], ends]).ravel(), np.repeat(levels, 2, axis=0)


def locate(times: Array, t: Array) -> Any:
    """The interval of `t` that holds each time."""
    return np.clip(np.searchsorted(t, times, side="right") - 1, 0, t.size - 2)


def plot_times(
    problem: Problem, t: Array, states: Callable[[Array], Array], controls: Callable[[Array], Array]
) -> Array:
    """`t`, with times added until chords follow the states and the running cost."""
    t = split(t, np.ceil(np.diff(t) * _PLOT_INTERVALS / t[-1]))
    both = np.sort(np.append(t, (t[:-1] + t[1:]) / 2))
    x = states(both)
    values = np.column_stack([problem.plain(x), problem.running_cost(both, x, controls(both))])
    sag = np.abs(values[1::2] - (values[:-2:2] + values[2::2]) / 2)
    allowed = _CHORD_ERROR * (np.abs(values[1::2]) + 0.01 * np.abs(values).max(axis=0))
    most = min(32, max(1, _MOST_POINTS // t.size))
    return split(t, np.clip(np.ceil(np.sqrt(np.nan_to_num(sag / (allowed + 1e-300)).max(axis=1))), 1, most))
