"""The linear systems of an implicit step, (1 − γ·(A + J))·v = b, where A diffuses and J reacts."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.grid import links

# Takes b, and each state's size.
Solver = Callable[[Array, Array], Array]


class Diffusion:
    """The stencil A of every state."""

    def __init__(self, model: Model) -> None:
        from scipy.sparse import diags_array

        self._weights = np.stack([links(model, state) for state in model.states], axis=2)
        self._own = self._weights.sum(axis=(0, 1))
        bands = {0: -self._own.ravel()}
        for axis, (below, above) in enumerate(self._weights):
            stride = math.prod(self._own.shape[axis + 2 :])
            bands |= {-stride: below.ravel()[stride:], stride: above.ravel()[:-stride]}
        self._matrix = diags_array(list(bands.values()), offsets=list(bands), format="csr")

    def __call__(self, fields: Array) -> Array:
        return (self._matrix @ fields.ravel()).reshape(fields.shape)

    def solver(self, gamma: float, jacobian: Array, shift: Array) -> Solver:
        """For J over (i, j, *nodes), less `shift` on its diagonal. What it cannot solve comes out as NaN."""
        blocks, states = -gamma * jacobian, np.arange(len(jacobian))
        blocks[states, states] += 1 + gamma * (self._own + shift)
        return self._banded(gamma, blocks) if self._own.ndim == 2 else self._iterative(gamma, blocks)

    def _banded(self, gamma: float, blocks: Array) -> Solver:
        """On a line, ordering by node gives a band. It is scaled so that pivots keep small states accurate."""
        from scipy.linalg.lapack import dgbtrf, dgbtrs

        count, nodes = self._own.shape
        i, j = np.indices((count, count))
        below, above = self._weights[0]
        factors: list[Any] = []

        def solve(right: Array, unit: Array) -> Array:
            if not factors:
                band = np.zeros((3 * count + 1, nodes, count))
                band[2 * count + i - j, :, j] = blocks * unit / unit[:, None]
                band[count, 1:], band[3 * count, :-1] = -gamma * above.T[:-1], -gamma * below.T[1:]
                factors.extend((*dgbtrf(band.reshape(len(band), -1), count, count)[:2], unit))
            lu, pivots, unit = factors
            return (
                dgbtrs(lu, count, count, (right / unit).T.ravel(), pivots)[0].reshape(nodes, count).T * unit
            )

        return solve

    def _iterative(self, gamma: float, blocks: Array) -> Solver:
        """On a rectangle, BiCGSTAB. Inverting each node's own block takes the reaction's stiffness out."""
        from scipy.sparse.linalg import LinearOperator, bicgstab

        try:
            inverses = np.moveaxis(np.linalg.inv(np.moveaxis(blocks, (0, 1), (2, 3))), (2, 3), (0, 1)).copy()
        except np.linalg.LinAlgError:
            inverses = np.full_like(blocks, np.nan)

        def solve(right: Array, unit: Array) -> Array:
            def product(flat: Array) -> Array:
                v = flat.reshape(right.shape) * unit
                inflow = gamma * (self(v) + self._own * v)
                return ((v - np.einsum("ijxy,jxy->ixy", inverses, inflow)) / unit).ravel()

            scaled = (np.einsum("ijxy,jxy->ixy", inverses, right) / unit).ravel()
            if not 0 < (size := np.abs(scaled).max()) < np.inf:
                return right * size
            operator = LinearOperator((right.size,) * 2, product, dtype=float)
            found, failed = bicgstab(operator, scaled / size, rtol=1e-4, maxiter=500)
            return found.reshape(right.shape) * (np.nan if failed > 0 else size) * unit

        return solve
