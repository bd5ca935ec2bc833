"""The general route of `accurate`: SciPy's variable-order BDF on the sparse system, ordered by node."""

import math
import warnings
from typing import Any

import numpy as np

from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.grid import links, sizes, space_of
from hbvrep.solvers.diffusion.reaction import Reaction
from hbvrep.solvers.diffusion.record import Record
from hbvrep.solvers.ode import BLOW_UP

_WINDOW = 2_000  # steps, over which the pace is judged
_SLOWEST = 1e-4  # of the time so far, in those steps


def stiff_route(reaction: Reaction, t: float, fields: Array, record: Record, tolerance: float) -> None:
    """Fill the rest of `record`, from `fields` at time `t`."""
    from scipy.integrate import BDF

    states, nodes, end = len(fields), fields[0].size, float(record.times[-1])
    diffusion = _diffusion_matrix(record.model)

    def unpack(y: Array) -> Array:
        return np.ascontiguousarray(y.reshape(nodes, states).T).reshape(fields.shape)

    def pack(values: Array) -> Array:
        return values.reshape(states, nodes).T.ravel()

    def rate(t: float, y: Array) -> Array:
        return diffusion @ y + pack(reaction(t, unpack(y)))

    def jacobian(t: float, y: Array) -> Any:
        return diffusion + _block_diagonal(reaction.jacobian(t, unpack(y)))

    # BDF bounds the root mean square of each step's error, and the aim is the largest error of the run.
    rtol = max(tolerance / 10, 3e-14)

    def floors(values: Array) -> Array:
        return np.tile(rtol * 1e-2 * reaction.scales(values), nodes)

    with warnings.catch_warnings(action="ignore"):
        solver = BDF(
            rate,
            t,
            pack(fields),
            end,
            rtol=rtol,
            atol=floors(fields),
            jac=jacobian,
            max_step=reaction.longest_gap,
        )
        if fields.ndim > 2:
            _solve_iteratively(solver, states)
        now, mark = fields, t
        while solver.status == "running":
            before, then = now, solver.t
            solver.step()
            now = unpack(solver.y)
            if solver.status == "failed" or not sizes(now).max() < BLOW_UP:
                record.blow_up(_at_fault(reaction, then, before), solver.t)
                return
            while record.due <= solver.t:
                snapshot = unpack(solver.dense_output()(record.due))
                record.watch(snapshot)
                record.keep(snapshot)
            solver.atol = floors(now)
            record.steps += 1
            record.watch(now)
            record.report(solver.t)
            if record.steps % _WINDOW == 0:
                if solver.t - mark < _SLOWEST * solver.t:
                    record.failure = (
                        f"no progress past t = {solver.t:.6g}: the equations may be singular or jump there"
                    )
                    return
                mark = solver.t


def _at_fault(reaction: Reaction, t: float, fields: Array) -> int:
    """The state whose rate is about to be undefined, or else the one that changes fastest for its size."""
    rates = reaction(t, fields)
    ahead = reaction(t * (1 + 1e-9), fields + 1e-9 * t * rates)
    undefined = np.isnan(sizes(ahead))
    return int(np.argmax(undefined if undefined.any() else sizes(rates) / reaction.scales(fields)))


def _diffusion_matrix(model: Model) -> Any:
    from scipy.sparse import diags_array

    shape = space_of(model).shape
    weights = np.stack([links(model, state) for state in model.states], axis=-1).reshape(len(shape), 2, -1)
    bands = {0: -weights.sum(axis=(0, 1))}
    for axis, (below, above) in enumerate(weights):
        stride = len(model.states) * math.prod(shape[axis + 1 :])
        bands |= {-stride: below[stride:], stride: above[:-stride]}
    return diags_array(list(bands.values()), offsets=list(bands), format="csr")


def _block_diagonal(blocks: Array) -> Any:
    from scipy.sparse import bsr_array

    index = np.arange(len(blocks) + 1, dtype=np.int32)
    matrix = bsr_array((blocks, index[:-1], index)).tocsr()
    matrix.eliminate_zeros()
    return matrix


def _solve_iteratively(solver: Any, states: int) -> None:
    """Replace the solver's sparse LU, whose fill-in is costly on a rectangle, by BiCGSTAB.

    Inverting each node's own block takes the reaction's stiffness out. A solve that falls short makes
    Newton's iteration fail, and the shorter step that follows is better conditioned.
    """
    from scipy.sparse import diags_array
    from scipy.sparse.linalg import bicgstab

    def prepare(matrix: Any) -> tuple[Any, Any, Array]:
        blocks = np.empty((matrix.shape[0] // states, states, states))
        for offset in range(1 - states, states):
            band = matrix.diagonal(offset)
            for i in range(states - abs(offset)):
                blocks[:, i + max(-offset, 0), i + max(offset, 0)] = band[i::states]
        try:
            blocks = np.linalg.inv(blocks)
        except np.linalg.LinAlgError:
            blocks = np.linalg.pinv(blocks)
        # In units of the tolerance, so that a small state counts as much as a large one.
        unit = solver.atol + solver.rtol * np.abs(solver.y)
        left = diags_array(1 / unit) @ _block_diagonal(blocks)
        return (left @ matrix.tocsr() @ diags_array(unit)).tocsr(), left, unit

    def solve(prepared: tuple[Any, Any, Array], right: Array) -> Array:
        matrix, left, unit = prepared
        right = left @ right
        size = np.abs(right).max() or 1.0
        solution, failed = bicgstab(matrix, right / size, rtol=1e-4, maxiter=500)
        return solution * (np.nan if failed > 0 else size) * unit

    solver.lu, solver.solve_lu = prepare, solve
