"""Equilibria by Newton's method from many seeded starts, for models that have no formula."""

from collections.abc import Mapping, Sequence

import numpy as np

from hbvrep.analysis.linear import linearize
from hbvrep.model.expression import Expr
from hbvrep.model.numeric import Array

_STARTS = 200
_ITERATIONS = 100


def roots(
    expressions: Sequence[Expr], unknowns: Sequence[str], values: Mapping[str, float], scale: float
) -> list[Array]:
    """Distinct non-negative zeros of `expressions`, sought from six decades below `scale` to two above."""
    starts = max(20, min(_STARTS, 20_000 // len(unknowns) ** 2))
    x = scale * 10 ** np.random.default_rng(0).uniform(-6, 2, (starts, len(unknowns)))
    found: list[Array] = []
    for _ in range(_ITERATIONS):
        residual, slopes = linearize(
            expressions, unknowns, {**values, **dict(zip(unknowns, x.T, strict=True))}
        )
        alive = np.isfinite(residual).all(axis=1) & np.isfinite(slopes).all(axis=(1, 2))
        x, residual, slopes = x[alive], residual[alive], slopes[alive]
        # Rows are weighed by the size of their own terms, which makes the test free of units.
        size = (np.abs(slopes) @ (x + 1e-14 * scale)[..., None])[..., 0] + 1e-300
        step = -(np.linalg.pinv(slopes / size[..., None]) @ (residual / size)[..., None])[..., 0]
        done = (np.abs(residual) <= 1e-11 * size).all(axis=1) & (
            np.abs(step) <= 1e-9 * (x + 1e-5 * scale)
        ).all(1)
        for root in np.maximum(x + step, 0)[done]:
            if not any(np.allclose(root, other, rtol=1e-5, atol=1e-10 * scale) for other in found):
                found.append(root)
        x = np.clip(x + step, x / 10, 10 * x + 1e-3 * scale)[~done]
        if not x.size:
            break
    return found
