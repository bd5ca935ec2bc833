"""The search for a point of a case: differential evolution over many decades, on several islands at once."""

from collections.abc import Iterator, Sequence

import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.proofs.checker.algebra import Ratio
from hbvrep.proofs.checker.cases import Case
from hbvrep.proofs.checker.facts import NONZERO, ZERO, Facts, Relation
from hbvrep.proofs.checker.setting import Setting
from hbvrep.proofs.search.charts import chart, equations, linear
from hbvrep.proofs.search.floats import Floats, room

ISLANDS, MEMBERS = 6, 30
_ENOUGH = 0.03  # a margin at which the search stops


class Landscape:
    """How well points meet a case. Its equations are solved where they can be, and the rest is searched."""

    def __init__(self, s: Setting, case: Case) -> None:
        self.s, self.case, ring = s, case, s.ring
        self.equations = [value for value, signs in case.relations if signs == ZERO and value]
        self.facts = self._solved(Facts(ring).given(*case.relations))
        self.solved = sorted({slot for slot, _ in self.facts.trail})
        entries = [entry for row in case.matrix for entry in row]
        self.used = sorted(ring.reach(*(value for value, _ in case.relations), *entries) - ring.calls.keys())
        self.free = [slot for slot in self.used if slot not in self.solved]
        self.formulas = Floats(ring, [self.facts.apply(ring.variable(slot)) for slot in self.solved])
        self.relations, self.entries = Floats(ring, [value for value, _ in case.relations]), Floats(ring, entries)
        slopes = [ring.slope(equation, slot) for equation in self.equations for slot in self.used]
        self.newton = Floats(ring, self.equations + slopes)

    def _solved(self, facts: Facts) -> Facts:
        """No proof rests on this, so a pivot need not be sure to be other than 0."""
        ring = facts.ring
        barred = ring.reach(*map(ring.variable, ring.calls))
        while not (facts := chart(facts, self.s.states, barred)[1]).empty:
            pivots = [(len(a), slot, a, b) for _, c in equations(facts) if len(c.factors) == 1 for slot, a, b in linear(c) if slot not in barred]
            if pivots:
                _, slot, a, b = min(pivots, key=lambda pivot: pivot[:2])
                facts = facts.replaced(slot, Ratio(-b, a), Relation(Ratio(a), NONZERO))
            elif several := [c for _, c in equations(facts) if len(c.factors) > 1]:
                options = (facts.added(Relation(Ratio(f), ZERO)) for f in sorted(several[0].factors, key=len)[::-1])
                facts = next((option for option in options if not option.empty), facts.added(Relation(ring.one, ZERO)))
            else:
                break
        return facts

    def score(self, points: Array) -> Array:
        found = room(self.relations(points)[1], [signs for _, signs in self.case.relations])
        if self.case.spectrum:
            size = len(self.case.matrix)
            matrices = self.entries(points)[0].T.reshape(-1, size, size)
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
        """`points` after Newton's method in the logarithms of the `unknown` variables."""
        points = points.copy()
        for _ in range(steps if self.equations and unknown else 0):
            residuals, slopes = self.linearized(points, unknown)
            step = np.nan_to_num(np.linalg.pinv(slopes) @ residuals[..., None])[..., 0].T
            points[list(unknown)] *= np.exp(-np.clip(step, -1.5, 1.5))
            if np.abs(step).max() < 1e-13:
                break
        return points

    def linearized(self, points: Array, unknown: Sequence[int]) -> tuple[Array, Array]:
        """The equations and their slopes by the logarithms, each row in its own unit."""
        count, values = len(self.equations), self.newton(points)[0]
        with np.errstate(all="ignore"):
            slopes = values[count:].T.reshape(-1, count, len(self.used)) * points[self.used].T[:, None]
            slopes = np.nan_to_num(slopes, posinf=0, neginf=0)
            sizes = np.abs(slopes).sum(axis=2) + 1e-300
            chosen = slopes[..., [self.used.index(slot) for slot in unknown]] / sizes[..., None]
            return np.nan_to_num(values[:count].T / sizes, posinf=0, neginf=0), chosen

    def evolve(self, decades: float, generations: int, seed: int) -> Iterator[Array]:
        """Points with a positive score, the best first."""
        if self.facts.empty:
            return
        draw, count = np.random.default_rng(seed), ISLANDS * MEMBERS
        unsigned = [k for k, slot in enumerate(self.free) if slot not in self.facts.signs]

        def decoded(genes: Array) -> Array:
            points = np.zeros((self.s.ring.context.nvars(), count))
            points[self.free] = 10 ** genes[: len(self.free)]
            points[[self.free[k] for k in unsigned]] -= 10 ** genes[len(self.free) :]
            points[self.solved] = self.formulas(points)[0]
            return self.settle(points, self.used, 12) if equations(self.facts) else points

        genes = draw.uniform(-decades, decades, (len(self.free) + len(unsigned), count))
        points = decoded(genes)
        scores, shore, patience = self.score(points), np.arange(count) // MEMBERS * MEMBERS, 12
        for _ in range(generations // 20 if equations(self.facts) else generations if self.free else 0):
            patience -= scores.max() > 0
            if scores.max() > _ENOUGH or not patience:
                break
            # Each member moves towards one of the best on its island, and by the difference of two others.
            ranks = np.argsort(-scores.reshape(ISLANDS, MEMBERS), axis=1, kind="stable")
            lead = shore + ranks[shore // MEMBERS, draw.integers(MEMBERS // 4, size=count)]
            a, b = shore + draw.integers(MEMBERS, size=(2, count))
            moved = genes + draw.uniform(0.4, 1, count) * (genes[:, lead] - genes + genes[:, a] - genes[:, b])
            trial = np.clip(np.where(draw.random(genes.shape) < 0.9, moved, genes), -decades, decades)
            tried = decoded(trial)
            better = (found := self.score(tried)) >= scores
            genes[:, better], points[:, better], scores[better] = trial[:, better], tried[:, better], found[better]
        yield from (points[:, [k]] for k in np.argsort(-scores, kind="stable")[:3] if scores[k] > 0)
