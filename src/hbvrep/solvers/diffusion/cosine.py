"""Exact diffusion in the cosine basis, with the reaction by exponential Runge-Kutta steps of order 4.

With mirrored ghost nodes and constant D, the type-I cosine transform makes the stencil diagonal, with the
eigenvalue −4(D/h²)·Σ sin²(angle/2). The error is estimated by comparing
a step with its two halves, which unlike an embedded formula also sees errors in a source term.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce

import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.exponential import (
    ExponentialStep,
    Phi,
    doubled,
    exponential_step,
    phi_functions,
)
from hbvrep.solvers.diffusion.grid import hop_rate, per_state, sizes, space_of
from hbvrep.solvers.diffusion.reaction import Reaction
from hbvrep.solvers.diffusion.record import Step, landing
from hbvrep.solvers.ode import BLOW_UP

_PATIENCE = 40  # attempts, in which steps may grow out of a fast start
_STEPS_AHEAD = 400  # beyond which an implicit method is cheaper
_DENSE = 128  # nodes along an axis
_EMPTY = 1e-10  # of a state's largest value


class CosineRoute:
    def __init__(self, reaction: Reaction, tolerance: float) -> None:
        model, self.reaction, self.tolerance = reaction.model, reaction, tolerance
        hops, shape = [hop_rate(model, state) for state in model.states], space_of(model).shape
        self.applies = all(hop.ndim == 0 for hop in hops)
        waves = reduce(np.add.outer, [np.sin(np.linspace(0, np.pi / 2, n)) ** 2 for n in shape])
        self.eigenvalues = np.multiply.outer([-4 * hop.max() for hop in hops], waves)
        self.to_modes, self.to_nodes = _transforms(shape)
        self._h = reaction.end * tolerance**0.25 / 3
        self._latest: tuple[float, ExponentialStep, ExponentialStep] | None = None

    def steps(self, t: float, fields: Array, stops: Sequence[float]) -> Iterator[Step]:
        """Steps that land on each of `stops` in turn.

        They end early where they stay short, as stiffness or a blow-up makes them. They also end where a state
        is absent from a region: transforms spread rounding errors there, from which a false outbreak can grow.
        """
        if not self.applies or (
            self.reaction.regrowing.any() and _has_empty_region(fields[self.reaction.regrowing])
        ):
            return
        modes, slope, attempts = self.to_modes(fields), self.to_modes(self.reaction(t, fields)), 0
        for stop in stops:
            while t < stop:
                if (attempts := attempts + 1) > _PATIENCE and stop - t >= _STEPS_AHEAD * self._h:
                    return
                h, after = landing(t, min(self._h, 4 * self.reaction.longest_gap), stop)
                fine, new, new_slope, error = self._attempt(t, after, modes, slope)
                self._h = h * (float(np.clip(0.9 * error**-0.2, 0.2, 4.0)) if np.isfinite(error) else 0.2)
                if error <= 1:
                    if not sizes(new).max() < BLOW_UP or self._too_faint(new):
                        return
                    yield Step(t, after, new, partial(self._within, t, after, fields))
                    t, fields, modes, slope = after, new, fine, new_slope
                elif h < 1e-14 * stop:
                    return

    def _too_faint(self, fields: Array) -> bool:
        """A state that keeps its sign is not small by chance, so for it one node is enough."""
        kept = fields[self.reaction.regrowing]
        if kept.size and (kept < _EMPTY * per_state(sizes(kept), kept)).any():
            return True
        return self.reaction.feeds_back and _has_empty_region(fields)

    def _rate(self, t: float, modes: Array) -> Array:
        return self.to_modes(self.reaction(t, self.to_nodes(modes)))

    def _halves(
        self, t: float, after: float, modes: Array, slope: Array
    ) -> tuple[ExponentialStep, ExponentialStep, Phi]:
        h = (after - t) / 2
        quarter = phi_functions(h / 2 * self.eigenvalues)
        half = doubled(quarter)
        first = exponential_step(self._rate, t, t + h, modes, slope, quarter, half)
        middle = first.at(1.0, half)
        second = exponential_step(self._rate, t + h, after, middle, self._rate(t + h, middle), quarter, half)
        self._latest = (t, first, second)
        return first, second, half

    def _attempt(
        self, t: float, after: float, modes: Array, slope: Array
    ) -> tuple[Array, Array, Array, float]:
        """The modes, the fields and the reaction's modes at `after`, and the error in units of the tolerance."""
        h, (_, second, half) = after - t, self._halves(t, after, modes, slope)
        whole = doubled(half)
        fine, coarse = (
            second.at(1.0, half),
            exponential_step(self._rate, t, after, modes, slope, half, whole).at(1.0, whole),
        )
        change = fine - coarse
        fine += change / 15
        new = self.to_nodes(fine)
        new_slope = self.to_modes(self.reaction(after, new))
        scales = local = self.reaction.scales(after, h, new)
        if self.reaction.regrowing.any():
            local = self.reaction.scales(after, h, new, self.to_nodes(self.eigenvalues * fine + new_slope))
            # No node is more exact than the transforms are.
            local = np.maximum(local, 1e-14 / self.tolerance * scales)
        # The halves are up to 15 times better than the difference. The rest allows for errors that add up.
        error = np.max(np.abs(self.to_nodes(change)) / local) / (3 * self.tolerance)
        # At a jump in the reaction, both can agree on a wrong answer. Their last stage then misses its slope.
        missed = sizes(half[1] * (new_slope - second.last_slope)) * h / (2 ** (new.ndim - 1) * new[0].size)
        return (
            fine,
            new,
            new_slope,
            np.maximum(error, np.max(missed / scales.ravel()) / np.sqrt(self.tolerance)),
        )

    def _within(self, start: float, end: float, fields: Array, t: float) -> Array:
        """The fields at `t`, in the step from `fields`. Only the latest step's parts are kept."""
        if self._latest is None or self._latest[0] != start:
            first, second, _ = self._halves(
                start, end, self.to_modes(fields), self.to_modes(self.reaction(start, fields))
            )
        else:
            _, first, second = self._latest
        part = first if t <= second.t else second
        return self.to_nodes(part.at((t - part.t) / part.h, phi_functions((t - part.t) * self.eigenvalues)))


def _transforms(shape: tuple[int, ...]) -> tuple[Callable[[Array], Array], Callable[[Array], Array]]:
    """The type-I cosine transform of each state, and its inverse. On a small grid, a matrix is quicker."""
    if max(shape) > _DENSE:
        from scipy.fft import dctn, idctn

        axes = tuple(range(1, 1 + len(shape)))
        return partial(dctn, type=1, axes=axes), partial(idctn, type=1, axes=axes)
    matrices = [2 * np.cos(np.pi * (np.outer(range(n), range(n)) % (2 * n - 2)) / (n - 1)) for n in shape]
    for matrix in matrices:
        matrix[:, [0, -1]] /= 2

    def transform(chosen: list[Array], fields: Array) -> Array:
        along_last = fields @ chosen[-1].T
        return chosen[0] @ along_last if len(chosen) == 2 else along_last

    return partial(transform, matrices), partial(transform, [m / (2 * len(m) - 2) for m in matrices])


def _has_empty_region(fields: Array) -> bool:
    """Whether some state all but vanishes on a whole cell, and not just where it changes sign."""
    empty = np.abs(fields) < _EMPTY * per_state(sizes(fields), fields)
    for axis in range(1, fields.ndim):
        lines = np.moveaxis(empty, axis, 0)
        empty = np.moveaxis(lines[1:] & lines[:-1], 0, axis)
    return bool(empty.any())
