"""Following one curve of equilibria along a parameter, by pseudo-arclength continuation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hbvrep.analysis.equilibria import spectrum
from hbvrep.analysis.linear import linearize
from hbvrep.model.expression import Expr
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array

_LONGEST, _NEAR_CROSSING, _SHORTEST = 0.7, 2e-3, 1e-7
_STEPS = 5_000


@dataclass(frozen=True)
class Span:
    """What all curves share. A vector holds the states and then the parameter."""

    model: Model
    parameter: str
    low: float
    high: float
    reach: Array  # the size of each state
    signed: bool  # whether states may be negative

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.model.states, self.parameter)

    def values(self, vector: Array) -> dict[str, float]:
        return self.model.constants | dict(zip(self.names, vector.tolist(), strict=True))


@dataclass(frozen=True)
class Node:
    u: Array  # in the curve's coordinates
    vector: Array
    tangent: Array
    eigenvalues: np.ndarray  # by rising real part, without the neutral ones
    growth: Array  # their real parts, with 0 for what is lost in rounding


class Curve:
    """The equilibria through `seed`. A state that is 0 there stays 0, so a curve never strays onto another.

    Coordinates are asinh(value / unit), which makes steps relative: a fold at I = 1e-6 is as wide as one at 1.
    """

    def __init__(self, span: Span, equations: Sequence[Expr], neutral: int, seed: Array) -> None:
        self.span, self.equations, self.neutral = span, equations, neutral
        self.moving = np.append(seed[:-1] != 0, True)
        self.variables = [name for name, moves in zip(span.names, self.moving, strict=True) if moves]
        sizes = 0.01 * span.reach if span.signed else np.minimum(1e-9 * span.reach, 1e-4 * seed[:-1])
        nearest = min(abs(span.low), abs(span.high)) if span.low * span.high > 0 else 0.0
        self.units = np.append(sizes, nearest or 1e-5 * (span.high - span.low))[self.moving]
        self.ends = np.arcsinh(np.array([span.low, span.high]) / self.units[-1])
        self.nodes: list[Node] = []
        self.stalls: list[float] = []  # where it could not be followed further

    def coordinates(self, vector: Array) -> Array:
        return np.arcsinh(vector[self.moving] / self.units)

    def vector(self, u: Array) -> Array:
        vector = np.zeros(len(self.moving))
        vector[self.moving] = self.units * np.sinh(u)
        return vector

    def corrected(self, guess: Array, normal: Array) -> Node | None:
        """The equilibrium on the plane through `guess`, with its tangent on the side of `normal`."""
        u = guess
        for _ in range(12):
            residual, slopes = linearize(self.equations, self.variables, self.span.values(self.vector(u)))
            slopes = slopes * self.units * np.cosh(u)
            if not (np.isfinite(slopes).all() and np.isfinite(residual).all()):
                return None
            sizes = np.abs(slopes).max(axis=1) + 1e-300
            matrix = np.vstack([slopes / sizes[:, None], normal])
            right = np.column_stack([np.append(-residual / sizes, 0.0), np.eye(len(matrix))[-1]])
            step, tangent = np.linalg.lstsq(matrix, right, rcond=1e-14)[0].T
            u = u + np.clip(step, -2, 2)
            if np.abs(step).max() < 1e-8:
                solved = np.abs(right[:, 0]).max() < 1e-6 and tangent.any()
                return self._node(u, tangent / np.linalg.norm(tangent)) if solved else None
        return None

    def _node(self, u: Array, tangent: Array) -> Node | None:
        vector = self.vector(u)
        if (eigenvalues := spectrum(self.span.model, self.span.values(vector))) is None:
            return None
        eigenvalues = np.sort_complex(eigenvalues[self.neutral :])
        noise = 1e-13 * np.abs(eigenvalues).max(initial=0.0)
        return Node(
            u, vector, tangent, eigenvalues, np.where(abs(eigenvalues.real) > noise, eigenvalues.real, 0)
        )

    def trace(self, start: Node) -> None:
        ahead = self._march(start, start.tangent)
        closed = len(ahead) > 1 and np.array_equal(ahead[-1].u, start.u)
        back = [] if closed else self._march(start, -start.tangent)
        turned = [Node(n.u, n.vector, -n.tangent, n.eigenvalues, n.growth) for n in reversed(back)]
        self.nodes = [*turned, start, *ahead]

    def _march(self, start: Node, heading: Array) -> list[Node]:
        nodes: list[Node] = []
        last, step = start, 0.01
        while len(nodes) < _STEPS and step > _SHORTEST:
            step = min(step, self._longest(last, heading))
            guess, normal = last.u + step * heading, heading
            if final := not self.ends[0] <= guess[-1] <= self.ends[1]:
                step = (np.clip(guess[-1], *self.ends) - last.u[-1]) / heading[-1]
                guess, normal = last.u + step * heading, np.sign(heading[-1]) * np.eye(len(guess))[-1]
            node = self.corrected(guess, normal)
            if node is None or not _follows(last, node, heading, guess, step):
                step /= 2
                continue
            if len(nodes) > 3 and self._passes(last, node, start.vector):
                return [*nodes, start]
            nodes.append(node)
            if final or self._leaves(node):
                return nodes
            last, heading, step = node, node.tangent, step * 1.5
        if np.abs(self.ends - last.u[-1]).min() > 1e-3 * np.ptp(self.ends):
            self.stalls.append(float(last.vector[-1]))
        return nodes

    def _longest(self, node: Node, heading: Array) -> float:
        """Short enough, too, for the curve to be drawn on linear axes."""
        sizes = np.append(
            np.maximum(self.span.reach, np.abs(node.vector[:-1])), self.span.high - self.span.low
        )
        speed = np.abs(heading) * self.units * np.cosh(node.u) / sizes[self.moving]
        return float(min(_LONGEST / np.abs(heading).max(), 0.025 / speed.max()))

    def _leaves(self, node: Node) -> bool:
        """Whether a state has run off to infinity, or to 0, where another curve takes over."""
        vanished = not self.span.signed and bool((node.u[:-1] < 1).any())
        return vanished or bool((np.abs(node.vector[:-1]) > 1e3 * self.span.reach).any())

    def _passes(self, first: Node, second: Node, vector: Array) -> bool:
        """Whether the curve goes through the equilibrium `vector` between two nodes."""
        u, chord = self.coordinates(vector), second.u - first.u
        share = (u - first.u) @ chord / (chord @ chord + 1e-300)
        guess = first.u + share * chord
        if not -0.05 <= share <= 1.05 or np.linalg.norm(guess - u) > 0.2 * np.linalg.norm(chord):
            return False
        node = self.corrected(guess, chord / np.linalg.norm(chord))
        return node is not None and bool(np.abs(node.u - u).max() < 1e-5)

    def holds(self, vector: Array) -> bool:
        if not self.span.signed and ((vector[:-1] != 0) != self.moving[:-1]).any():
            return False
        pairs = zip(self.nodes, self.nodes[1:], strict=False)
        return not vector[~self.moving].any() and any(self._passes(*pair, vector) for pair in pairs)


def _follows(last: Node, node: Node, heading: Array, guess: Array, step: float) -> bool:
    """A step bends little, and is short where an eigenvalue nears the axis, so that no two crossings hide in it."""
    with np.errstate(all="ignore"):
        ratios = (node.growth / last.growth)[(node.growth != 0) & (last.growth != 0)]
    calm = step <= _NEAR_CROSSING or ((ratios > 0.4) & (ratios < 2.5)).all()
    return bool(
        calm and node.tangent @ heading > 0.98 and np.linalg.norm(node.u - guess) <= 0.1 * step + 1e-9
    )
