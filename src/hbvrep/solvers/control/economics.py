"""Cost-effectiveness: which strategies are dominated, and what the others pay for each further case averted."""

from itertools import pairwise

import numpy as np

from hbvrep.model.numeric import Array

EFFICIENT, DOMINATED, EXTENDEDLY, SAME = range(4)


def frontier(cost: Array, effect: Array, cost_error: Array, effect_error: Array) -> tuple[Array, Array]:
    """Each strategy's incremental cost-effectiveness ratio and status. NaN stays out, and has neither.

    A strategy is dominated if another does as much for no more, and extendedly if a mix of two does. Differences
    within the errors are none: of two strategies that cannot be told apart, the later is `SAME`.
    """
    status, ratios = np.full((2, cost.size), np.nan)
    kept: list[int] = []

    def ratio(a: int, b: int) -> float:
        return (cost[b] - cost[a]) / (effect[b] - effect[a])

    def gains(a: int, b: int) -> tuple[float, float]:
        """The signs of what `b` saves and averts beyond `a`."""
        saved, averted = cost[a] - cost[b], effect[b] - effect[a]
        return (
            np.sign(saved) * (abs(saved) > cost_error[a] + cost_error[b]),
            np.sign(averted) * (abs(averted) > effect_error[a] + effect_error[b]),
        )

    for new in np.flatnonzero(np.isfinite(cost + effect)).tolist():
        if rivals := [gain for old in kept if max(gain := gains(old, new)) <= 0]:
            status[new] = SAME if (0, 0) in rivals else DOMINATED
            continue
        status[[old for old in kept if min(gains(old, new)) >= 0]] = DOMINATED
        kept = [old for old in kept if status[old] != DOMINATED] + [new]
    hull: list[int] = []
    for new in sorted(kept, key=cost.__getitem__):
        while len(hull) > 1 and ratio(*hull[-2:]) > ratio(hull[-1], new):
            status[hull.pop()] = EXTENDEDLY
        hull.append(new)
    status[hull] = EFFICIENT
    ratios[hull[1:]] = [ratio(a, b) for a, b in pairwise(hull)]
    return ratios, status
