"""The search for a point of a case: differential evolution over many decades, on several islands at once."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from hbvrep.model.expression import Number
from hbvrep.model.numeric import Array
from hbvrep.proofs.checker.cases import Case
from hbvrep.proofs.checker.facts import ZERO, Facts
from hbvrep.proofs.checker.setting import Setting
from hbvrep.proofs.search.charts import solve_all
from hbvrep.proofs.search.floats import Floats, Room
from hbvrep.proofs.search.moves import equations, slackened

ISLANDS, MEMBERS = 6, 30
_CLEAR = 0.01  # a margin that is good enough
_POLISH = 30  # further generations, once a point is found


def _least(slopes: Array, residuals: Array) -> Array:
    """The shortest steps that do most to remove the residuals."""
    _, rows, columns = slopes.shape
    if rows >= columns:
        return np.linalg.pinv(slopes) @ residuals
    # With unknowns to spare, the normal equations are accurate enough, and far quicker.
    return slopes.mT @ np.linalg.solve(slopes @ slopes.mT + 1e-14 * np.eye(rows), residuals)


class Landscape:
    """How well points meet a case. Its equations are solved where they can be, and the rest is searched."""

    def __init__(self, s: Setting, case: Case, slack: bool = False) -> None:
        """With `slack`, the room in each inequality is searched over decades, which brings out thin regions."""
        self.s, self.case, ring = s, case, s.ring
        self.equations = [value for value, signs in case.relations if signs == ZERO and value]
        barred = ring.reach(*map(ring.variable, ring.calls))
        most = 200 if slack else 30  # longer inequalities are only scored
        facts = Facts(ring).given(*(r for r in case.relations if r.signs == ZERO or len(r.value.num) <= most))
        facts = solve_all(slackened(facts, barred, 8, 0)[1] if slack else facts, s.states, barred)
        self.facts = slackened(facts, barred, 200, 3)[1] if slack and not equations(facts) else facts
        self.solved = sorted({slot for slot, _ in self.facts.trail})
        entries = [entry for row in case.matrix for entry in row]
        self.used = sorted(ring.reach(*(value for value, _ in case.relations), *entries) - ring.calls.keys())
        formulas = [self.facts.apply(ring.variable(slot)) for slot in self.solved]
        slacks = ring.reach(*formulas)
        self.free = [slot for slot in self.used if slot not in self.solved or slot in slacks]
        values = s.model.constants | {k: e.value for k, e in s.model.initial.items() if isinstance(e, Number)}
        self.own = {slot: values.get(ring.names[slot], 1.0) for slot in self.used}
        self.formulas = Floats(ring, formulas)
        self.relations = Floats(ring, [value for value, _ in case.relations])
        self.room = Room([signs for _, signs in case.relations])
        self.entries = Floats(ring, entries)

    @cached_property
    def slackened(self) -> "Landscape":
        return Landscape(self.s, self.case, slack=True)

    @cached_property
    def newton(self) -> Floats:
        ring = self.s.ring
        reached = [(equation, ring.reach(equation)) for equation in self.equations]
        slopes = [
            ring.slope(e, slot) if slot in reach else ring.zero for e, reach in reached for slot in self.used
        ]
        return Floats(ring, self.equations + slopes)

    def score(self, points: Array) -> Array:
        found = self.room(self.relations.margins(points))
        if self.case.spectrum:
            size = len(self.case.matrix)
            matrices = self.entries(points).T.reshape(-1, size, size)
            usable = np.isfinite(matrices).all(axis=(1, 2)) & (found > 0)
            values = np.linalg.eigvals(matrices[usable])
            noise = 1e-9 * np.abs(values).max(axis=1, keepdims=True, initial=0) + 1e-300
            for word in self.case.spectrum:
                side = 1 if word in ("unstable", "not stable") else -1
                growth = ((values.real - side * noise) / (np.abs(values) + noise)).max(axis=1)
                found[usable] = np.minimum(found[usable], side * growth)
            found[~usable] = np.minimum(found[~usable], 0) - 1
        return found

    def settle(self, points: Array, unknown: Sequence[int], steps: int = 25) -> Array:
        """`points` after Newton's method in the logarithms of the `unknown` variables. NaN where it fails."""
        points, moving = points.copy(), np.arange(points.shape[1] if self.equations and unknown else 0)
        for _ in range(steps):
            if not moving.size:
                break
            residuals, slopes = self.linearized(points[:, moving], unknown)
            step = np.nan_to_num(_least(slopes, residuals[..., None]))[..., 0].T
            points[np.ix_(np.array(unknown), moving)] *= np.exp(-np.clip(step, -1.5, 1.5))
            moving = moving[np.abs(step).max(axis=0) > 1e-9]
        points[:, moving] = np.nan
        return points

    def linearized(self, points: Array, unknown: Sequence[int]) -> tuple[Array, Array]:
        """The equations and their slopes by the logarithms, each row in its own unit."""
        count, values = len(self.equations), self.newton(points)
        with np.errstate(all="ignore"):
            slopes = values[count:].T.reshape(-1, count, len(self.used)) * points[self.used].T[:, None]
            slopes = np.nan_to_num(slopes, posinf=0, neginf=0)
            sizes = np.abs(slopes).sum(axis=2) + 1e-300
            chosen = slopes[..., [self.used.index(slot) for slot in unknown]] / sizes[..., None]
            return np.nan_to_num(values[:count].T / sizes, posinf=0, neginf=0), chosen

    def fitness(self, points: Array) -> Array:
        """The score while it is negative. Past that, it rewards a clear margin near the model's own values."""
        scores, slots = self.score(points), list(self.own)
        if scores.max() <= 0:
            return scores
        with np.errstate(all="ignore"):
            decades = np.abs(np.log10(np.abs(points[slots] / np.array([*self.own.values()])[:, None])))
            weights = np.array([1 if slot in self.s.parameters else 0.2 for slot in slots])
            cost = weights @ np.nan_to_num(decades, posinf=0) + 4 * np.maximum(0, np.log10(_CLEAR / scores))
        return np.where(scores > 0, 1 / (1 + cost), scores)

    def evolve(
        self, decades: float, generations: int, seed: int, start: Array | None = None, *, polished: bool
    ) -> Iterator[Array]:
        """Points with a positive score, the best first. `start` joins one of the islands.

        Unless they are to be `polished`, the search ends at the first.
        """
        if self.facts.empty:
            return
        draw, count, size = np.random.default_rng(seed), ISLANDS * MEMBERS, len(self.free)
        unsigned = [slot for slot in self.free if slot not in self.facts.signs]
        implicit = bool(equations(self.facts))

        def decoded(genes: Array) -> Array:
            points = np.zeros((self.s.ring.context.nvars(), count))
            points[self.free] = 10 ** genes[:size]
            points[unsigned] -= 10 ** genes[size:]
            points[self.solved] = self.formulas(points)
            return self.settle(points, self.used, 20) if implicit else points

        genes = draw.uniform(-decades, decades, (size + len(unsigned), count))
        # Half of the islands lie around the model's own values, and the others around 1.
        genes[:size, : count // 2] += np.log10([abs(self.own[slot]) or 1 for slot in self.free])[:, None]
        low, high = genes.min(axis=1, keepdims=True), genes.max(axis=1, keepdims=True)
        if start is not None:
            genes[:, :1] = np.log10(np.maximum(np.vstack([start[self.free], -start[unsigned]]), 1e-30))
            genes[:, 1:10] = genes[:, :1] * np.linspace(0.95, 0.3, 9)
            low, high = np.minimum(low, genes[:, :1]), np.maximum(high, genes[:, :1])
        points = decoded(genes)
        if start is not None and self.fitness(start)[0] > self.fitness(points[:, :1])[0]:
            points[:, :1] = start
        scores, shore = self.fitness(points), np.arange(count) // MEMBERS * MEMBERS
        polish = _POLISH if polished else 1
        for generation in range(0 if not size else 2 if implicit else generations + _POLISH):
            polish -= int(scores.max() > 0)
            if not polish or (generation >= generations and scores.max() <= 0):
                break
            # Each member moves towards one of the best on its island, and by the difference of two others.
            ranks = np.argsort(-scores.reshape(ISLANDS, MEMBERS), axis=1, kind="stable")
            lead = shore + ranks[shore // MEMBERS, draw.integers(MEMBERS // 4, size=count)]
            a, b = shore + draw.integers(MEMBERS, size=(2, count))
            moved = genes + draw.uniform(0.4, 1, count) * (genes[:, lead] - genes + genes[:, a] - genes[:, b])
            trial = np.clip(np.where(draw.random(genes.shape) < 0.9, moved, genes), low, high)
            tried = decoded(trial)
            better = (found := self.fitness(tried)) >= scores
            genes[:, better], points[:, better], scores[better] = (
                trial[:, better],
                tried[:, better],
                found[better],
            )
        yield from (points[:, [k]] for k in np.argsort(-scores, kind="stable")[:3] if scores[k] > 0)
