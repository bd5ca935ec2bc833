"""Points spread evenly over several ranges at once, and which range matters most to an outcome at them."""

from collections.abc import Sequence

import numpy as np

Point = tuple[float, ...]  # the share of the way through each range
_GOLDEN = (5**0.5 - 1) / 2
_SHARED = 4


def spread(count: int, size: int, shared: int = 0) -> list[Point]:
    """The first `count` of Sobol's points, shifted off the corner. Points do not change as dimensions are added.

    Four points at a time have the same first `shared` coordinates, so that one solve serves them all.
    """
    from scipy.stats import qmc

    points = (qmc.Sobol(size, scramble=False).random(count) + _GOLDEN * np.arange(1, size + 1)) % 1
    points[:, :shared] = points[np.arange(count) // _SHARED, :shared]
    return list(dict.fromkeys(map(tuple, points.tolist())))


def importance(points: Sequence[Point], margins: Sequence[float]) -> list[float]:
    """How much of the variance of the outcome, and of its margin's rank, each range's quarters explain."""
    quarters = np.minimum(4 * np.array(points), 3).astype(int)
    ranks = np.unique(margins, return_inverse=True)[1]
    scores = np.zeros(quarters.shape[1])
    for values in (np.array(margins) > 0, ranks):
        for i, column in enumerate(quarters.T):
            means = np.bincount(column, values) / np.maximum(np.bincount(column), 1)
            scores[i] += means[column].var() / (values.var() or np.inf)
    return scores.tolist()
