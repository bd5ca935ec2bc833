"""Whether a fixed step amplifies a disturbance that the equations damp, by von Neumann's method."""

import math
from typing import Any

import numpy as np

from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.model.terms import gain_and_loss
from hbvrep.solvers.breaks import breaks
from hbvrep.solvers.diffusion.grid import field, links, mesh, space_of
from hbvrep.solvers.diffusion.scheme import Scheme
from hbvrep.solvers.integrator.gradients import gradients

_NODES = 64  # that are sampled, beside those where a state or a diffusion coefficient is extreme
_WAVES = np.array([0.0, 1.0])[:, None, None, None]  # the longest and the shortest


class Stability:
    """The equations, frozen at some times of a run and at the nodes where they are fastest."""

    def __init__(self, model: Model, scheme: Scheme, end: float) -> None:
        self._model, self._scheme, self._end, self._axes = model, scheme, end, len(space_of(model).axes)
        self._hops = np.array([links(model, state).mean(axis=(0, 1)).ravel() for state in model.states])
        self._places = {a: np.broadcast_to(x, space_of(model).shape).ravel() for a, x in mesh(model).items()}
        spread = np.linspace(0, self._hops.shape[1] - 1, _NODES).astype(int)
        self._fixed = np.append(spread, self._hops.argmax(axis=1))
        changes = breaks(model, end=end).times
        between = ((changes[1:] + changes[:-1]) / 2)[:: 1 + changes.size // 24]
        self.times = [
            *np.linspace(0, end, 8, endpoint=False).tolist(),
            *between.tolist(),
            *changes[-1:].tolist(),
        ]
        self._samples: list[tuple[float, Any, Array]] = []

    def look(self, t: float, fields: Array) -> None:
        flat = fields.reshape(len(fields), -1)
        nodes = np.concatenate([self._fixed, flat.argmin(axis=1), flat.argmax(axis=1)])
        self._samples.append((t, nodes, flat[:, nodes]))

    def longest_step(self, step: float) -> float | None:
        """The stability limit, if `step` is past it. Later samples, which an instability spoils, are left out."""
        with np.errstate(all="ignore"):
            frozen = self._frozen()
            if (failed := self._first_unstable(step, *frozen)) is None:
                return None
            early, low, high = [part[: failed + 1] for part in frozen], step * 1e-20, step
            while high > low * 1.0001:
                middle = math.sqrt(low * high)
                low, high = (middle, high) if self._first_unstable(middle, *early) is None else (low, middle)
        return high

    def _frozen(self) -> tuple[Array, Array, Array, Array]:
        """How long each sample stands for, and over (sample, node) its Jacobians, implicit losses and D/h²."""
        model = self._model
        times, nodes, states = map(np.array, zip(*self._samples, strict=True))
        values = {axis: line[nodes] for axis, line in self._places.items()} | {"t": times[:, None]}
        values |= dict(zip(model.states, np.moveaxis(states, 1, 0), strict=True))
        hops = np.moveaxis(self._hops[:, nodes], 0, -1)
        jacobians, losses = np.zeros((*hops.shape, len(model.states))), np.zeros_like(hops)
        found = gradients(model.rates, model.states, model.constants | values)
        jacobians[:] = np.moveaxis(np.where(np.abs(found) < 1e100, found, 0), (0, 1), (-2, -1))
        for k, loss in enumerate(gain_and_loss(model)[1] if self._scheme.implicit_loss else ()):
            losses[..., k] = np.nan_to_num(field(model, loss, values), posinf=0, neginf=0)
        reacting = np.abs(jacobians).sum(axis=-1)
        paces = (reacting, reacting + 4 * self._axes * hops, -losses)
        worst = np.arange(times.size)[:, None], np.transpose([p.max(axis=2).argmax(axis=1) for p in paces])
        return np.diff(times, append=self._end), jacobians[worst], losses[worst], hops[worst]

    def _first_unstable(
        self, step: float, spans: Array, jacobians: Array, losses: Array, hops: Array
    ) -> int | None:
        own, damped = (
            self._scheme.factor(step * losses + more, step * hops, _WAVES, self._axes) for more in (0, 1)
        )
        # What a step makes of a term that it takes explicitly.
        response = np.nan_to_num((own - damped) / (damped if self._scheme.implicit_loss else 1), nan=1)
        one = np.eye(hops.shape[-1])
        matrices = own[..., None] * one + step * response[..., None] * (jacobians + losses[..., None] * one)
        factors = np.linalg.eigvals(np.where(np.isfinite(matrices), matrices, 0))
        true = np.linalg.eigvals(jacobians - (4 * self._axes * _WAVES * hops)[..., None] * one).real.max(
            axis=-1
        )
        growth = np.log(np.abs(factors)) - step * true.clip(min=0)[..., None]
        # A factor that is real and positive is the equations' own growth, if inaccurate.
        flips = (growth > 1e-9) & (factors.real < 0) | (response <= 0) & self._scheme.implicit_loss
        # A slow oscillation gains only a little in each step, which counts once it adds up to a doubling.
        creep = np.where(factors.imag != 0, growth.clip(min=0), 0).max(axis=(0, 2, 3))
        unstable = flips.any(axis=(0, 2, 3)) | (np.cumsum(creep * spans / step) > math.log(2))
        return int(unstable.argmax()) if unstable.any() else None


def past_the_limit(name: str, step: float, longest: float) -> str:
    digits = next((n for n in range(3, 9) if float(f"{longest:.{n}g}") < step), 9)
    limit = f"the longest stable step is about {longest:.{digits}g}"
    return f"the step {step:g} is past the stability limit of {name}: {limit}"
