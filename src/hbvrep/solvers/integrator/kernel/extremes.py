"""The least and the greatest value of each variable, wherever in a step they lie."""

import math

from hbvrep.solvers.integrator.kernel import tables as T
from hbvrep.solvers.integrator.kernel.radau import apply, weights
from hbvrep.solvers.integrator.kernel.work import Lanes, Work


def _keep(w: Work, i: int, value: float, t: float) -> None:
    if value < w.least[i]:
        w.least[i] = value
        w.least_at[i] = t
    if value > w.greatest[i]:
        w.greatest[i] = value
        w.greatest_at[i] = t


def note(w: Work, i: int) -> None:
    value = w.y[i]
    if w.sign[i] != 0:
        value = w.sign[i] * math.exp(value)
    _keep(w, i, value, w.t)


def _crest(row: Lanes, share: float) -> float:
    """Where a recorded row is greatest, within the first `share` of its step."""
    best = 0.0
    top = -math.inf
    spacing = share / 16
    for k in range(57):  # across the step, and then to each side of the best at ever half the distance
        spacing = spacing / 2 if k > 16 and k % 2 == 1 else spacing
        theta = k * spacing if k <= 16 else min(share, max(0.0, best + (2 * (k % 2) - 1) * spacing))
        value = (weights(theta) * row).sum()
        if value > top:
            best = theta
            top = value
    return best


def note_turns(w: Work, i: int) -> None:
    """Search the last step, if variable i turns in it and may pass an extreme."""
    slopes = apply(T.SLOPES, w.z[i], 7)
    reach = 2 * abs(w.z[i]).max()
    if max(slopes.max(), w.f[i]) > 0 and max((-slopes).max(), -w.f[i]) > 0 and reach > 1e-13 * abs(w.y[i]):
        at = (w.count - 1) * w.width
        start = w.records[at, 0]
        h = w.records[at, 1]
        row = w.records[at + 1 + i]
        for side in range(2):
            if w.y[i] + reach > w.greatest[i] if side == 0 else w.y[i] - reach < w.least[i]:
                theta = _crest((1 - 2 * side) * row, (w.t - start) / h)
                _keep(w, i, (weights(theta) * row).sum(), start + theta * h)
