"""Trying a claim across an assumption's range, and finding where its verdict turns."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from hbvrep.claims.part import Part
from hbvrep.model.ranges import share_of, within

SCAN_POINTS = 5
_PRECISION = 5e-4  # of the range


def turning_points(
    judge: Callable[[float], list[Part]], bounds: Sequence[float], value: float
) -> list[dict[str, Any]]:
    """Each value at which the claim starts or stops holding, with the side on which it holds.

    The range is tried at `SCAN_POINTS` even values and at `value`, so two turns between neighbours are missed.
    """
    from scipy.optimize import brentq

    own = share_of(bounds, value)

    @cache
    def parts(share: float) -> list[Part]:
        return judge(value if share == own else within(bounds, share))

    def margin(share: float) -> float:
        margins = [
            (1 if p.holds else -1) * max(abs(1.0 if p.margin is None else p.margin), 1e-300)
            for p in parts(share)
        ]
        return min(margins)

    shares = sorted({own, *(i / (SCAN_POINTS - 1) for i in range(SCAN_POINTS))})
    # A printed number may be met only in a narrow window, where the computed one passes through it.
    for low, high in list(pairwise(shares)):
        for i, (below, above) in enumerate(zip(parts(low), parts(high), strict=True)):
            if not (below.holds or above.holds) and (below.offset or 0) * (above.offset or 0) < 0:
                shares.append(brentq(lambda share, i=i: parts(share)[i].offset, low, high, xtol=1e-7))
    turns = []
    for low, high in pairwise(sorted(shares)):
        if (margin(low) > 0) != (margin(high) > 0):
            share = brentq(margin, low, high, xtol=_PRECISION * (high - low))
            side = "below" if margin(low) > 0 else "above"
            turns.append({"at": float(f"{within(bounds, share):.3g}"), "holds": side})
    return turns
