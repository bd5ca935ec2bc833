"""Zeros of equations: directly if they are linear, and otherwise by Newton's method from seeded starts."""

from collections.abc import Mapping, Sequence

import numpy as np

from hbvrep.analysis.linear import linearize, vanish
from hbvrep.model.expression import Expr
from hbvrep.model.numeric import Array

_STARTS = 200
_ITERATIONS = 100


def affine_root(
    expressions: Sequence[Expr], unknowns: Sequence[str], values: Mapping[str, float], scale: float
) -> Array | None:
    """The zero of as many independent linear equations as unknowns. None if they are not linear."""
    x = scale * np.outer(1 + np.sqrt(np.arange(len(unknowns)) + 0.3) % 1, [1e-30, 1, 1e30])
    residual, slopes = linearize(expressions, unknowns, {**values, **dict(zip(unknowns, x, strict=True))})
    matrix = slopes[1]
    if not (np.abs(slopes - matrix) <= 1e-12 * np.abs(matrix).max(axis=1, keepdims=True)).all():
        return None
    rise = matrix @ x[:, 0]
    source = np.where(np.abs(residual[0] - rise) > np.abs(matrix) @ x[:, 0], rise - residual[0], 0.0)
    root = np.linalg.solve(matrix, source)
    root += np.linalg.solve(matrix, source - matrix @ root)
    return _cleaned(root, expressions, unknowns, values, 0.0)


def _cleaned(
    root: Array,
    expressions: Sequence[Expr],
    unknowns: Sequence[str],
    values: Mapping[str, float],
    scale: float,
) -> Array:
    """`root` with what is left of an exact 0 removed."""
    for share in (1e-10, 1e-14, 1e-18):
        clean = np.where(np.abs(root) <= share * np.abs(root).max(initial=scale), 0.0, root)
        if (clean == root).all() or vanish(
            expressions, {**values, **dict(zip(unknowns, clean, strict=True))}
        ):
            return clean
    return root


@np.errstate(all="ignore")
def roots(
    expressions: Sequence[Expr],
    unknowns: Sequence[str],
    values: Mapping[str, float],
    scale: float,
    starts: Array | None = None,
    *,
    signed: bool = False,
) -> list[Array]:
    """Distinct zeros, non-negative unless `signed`. By default the starts span ten decades about `scale`."""
    count = max(20, min(_STARTS, 20_000 // len(unknowns) ** 2))
    draw = np.random.default_rng(0)
    x = scale * 10 ** draw.uniform(-2 if signed else -8, 2, (count, len(unknowns)))
    x *= draw.choice([-1, 1], x.shape) if signed else 1
    x = x if starts is None else starts
    found = np.empty((0, len(unknowns)))
    for _ in range(_ITERATIONS):
        residual, slopes = linearize(
            expressions, unknowns, {**values, **dict(zip(unknowns, x.T, strict=True))}
        )
        alive = np.isfinite(residual).all(axis=1) & np.isfinite(slopes).all(axis=(1, 2))
        x, residual, slopes = x[alive], residual[alive], slopes[alive]
        # Rows are weighed by the size of their own terms, which makes the test free of units.
        size = (np.abs(slopes) @ (np.abs(x) + 1e-20 * scale)[..., None])[..., 0] + 1e-300
        weighed = slopes / size[..., None]
        units = np.abs(weighed).max(axis=1) + 1e-300
        inverse = np.linalg.pinv(weighed / units[:, None, :], 1e-13)
        step = -(inverse @ (residual / size)[..., None])[..., 0] / units
        small = np.abs(step) <= 1e-8 * np.abs(x) + 1e-16 * scale
        done = (np.abs(residual) <= 1e-11 * size).all(axis=1) & small.all(axis=1)
        for root in np.maximum(x + step, -np.inf if signed else 0)[done]:
            if not (np.abs(found - root) <= 1e-5 * np.abs(root) + 1e-14 * scale).all(axis=1).any():
                found = np.vstack([found, _cleaned(root, expressions, unknowns, values, scale)])
        most = 10 * np.abs(x) + 1e-3 * scale
        x = np.clip(x + step, -most if signed else x / 10, most)
        # A state that has shrunk this far, and is still no root, is drawn to a negative one.
        x = x[~done & (signed | (x > 1e-42 * scale).all(axis=1))]
        if not x.size:
            break
    return list(found)
