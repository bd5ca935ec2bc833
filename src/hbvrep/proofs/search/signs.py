"""The search for a refutation: solve equations, trade variables for slack, split cases, and add up squares."""

import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.proofs.checker.algebra import Ratio, Unproved
from hbvrep.proofs.checker.facts import ZERO, Facts, Relation
from hbvrep.proofs.checker.judge import Judge
from hbvrep.proofs.checker.signs import Tree, misses_roots, split, stepped
from hbvrep.proofs.checker.solver import ask, conjunction, script
from hbvrep.proofs.search.charts import chart
from hbvrep.proofs.search.floats import Floats, Room
from hbvrep.proofs.search.moves import equations, moves, size
from hbvrep.proofs.search.sums import cover

STEPS = 150  # in the search for one refutation. Large polynomials and linear programs count as several
_TERMS = 60_000  # in the facts of one step


class Unsettled(Unproved):
    """Neither a refutation nor a point was found."""

    def __init__(self) -> None:
        super().__init__("a sign could not be settled")


class Met(Unproved):
    """The facts cannot be refuted, since they seem to hold at `values`."""

    def __init__(self, facts: Facts, values: Array) -> None:
        super().__init__("an inequality that it needs is false")
        self.facts, self.values = facts, values

    def point(self) -> Array:
        """The values of the variables as they were before any substitution."""
        ring, point = self.facts.ring, self.values.copy()
        slots = sorted({slot for slot, _ in self.facts.trail})
        formulas = [self.facts.apply(ring.variable(slot)) for slot in slots]
        point[slots] = Floats(ring, formulas, False)(self.values)
        return point


def sample(facts: Facts, seed: int = 0, spreads: tuple[float, ...] = (0.7, 2, 4, 8)) -> Array:
    """Those of some random points that meet `facts`, the most moderate first."""
    terms = size(facts)
    draw, count = np.random.default_rng(seed), max(4, min(200, 300_000 // (terms + 1)) // len(spreads))
    points = np.exp(
        draw.normal(size=(facts.ring.context.nvars(), count * len(spreads))) * np.repeat(spreads, count)
    )
    unsigned = [slot for slot in range(len(points)) if slot not in facts.signs]
    points[unsigned] *= draw.choice([-1, 1], points[unsigned].shape)
    margins = Floats(facts.ring, [Ratio(c.poly) for c in facts.constraints], False, 2 * _TERMS).margins(
        points
    )
    return points[:, Room([c.signs - ZERO or ZERO for c in facts.constraints])(margins) > 0]


class _Search:
    def __init__(self, solver: bool, steps: int) -> None:
        self.solver, self.left = solver, steps

    def refute(self, facts: Facts, top: bool = False) -> Tree | None:
        """`top` says that no choice has been made yet but that of a chart."""
        if facts.empty:
            return []
        terms = size(facts)
        if self.left < 0 or terms > _TERMS:
            return None
        self.left -= 1 + terms // 60
        for index, c in equations(facts):
            if len(c.variables) == 1 and misses_roots(facts, index):
                return ["roots", index]
        pivots, solved = chart(facts, slack=top)
        if pivots:
            tree = self.refute(solved, top)
            for pivot in reversed(pivots):
                tree = None if tree is None else [*pivot, tree]
        else:
            tree = self._choose(facts, top)
        return self._ask(facts) if tree is None and top and self.solver else tree

    def _choose(self, facts: Facts, top: bool) -> Tree | None:
        if not equations(facts) and (points := sample(facts)).size:
            raise Met(facts, points[:, :1])
        ranked = sorted(
            moves(facts, equations(facts) or list(enumerate(facts.constraints))), key=lambda move: move[0]
        )
        distinct = [move for i, (_, move) in enumerate(ranked) if move not in (m for _, m in ranked[:i])]
        forced = bool(ranked) and ranked[0][0][0] <= 2 and self.left >= 0
        if not forced and (tree := self._cover(facts, top)):
            return tree
        for tried, move in enumerate(distinct[: 3 if top else 2]):
            if tree := self._follow(facts, move):
                return tree
            if forced and tried == 0 and (tree := self._cover(facts, top)):
                return tree
        return None

    def _cover(self, facts: Facts, top: bool) -> Tree | None:
        if self.left < 0 and not top:
            return None
        self.left -= 5 + size(facts) // 10
        return cover(facts)

    def _follow(self, facts: Facts, move: Tree) -> Tree | None:
        if self.left < 0:
            return None
        try:
            after = split(facts, move[1]) if move[0] == "split" else [stepped(facts, *move)]
        except Unproved:
            return None
        trees = []
        for branch in after:
            if (tree := self.refute(branch)) is None:
                return None
            trees.append(tree)
        return [*move, *trees]

    def _ask(self, facts: Facts) -> Tree | None:
        answer, values = ask(script(*conjunction(facts)))
        if answer == "sat":
            raise Met(
                facts, np.array([[float(values.get(slot, 1))] for slot in range(facts.ring.context.nvars())])
            )
        return ["solver"] if answer == "unsat" else None


class Prover(Judge):
    """A judge for trying things out. It finds each refutation itself, remembers it, and verifies none."""

    def __init__(self, steps: int) -> None:
        super().__init__(self.find)
        self.steps = steps
        self.solver = False  # whether z3 may be asked
        self.found: dict[str, tuple[Tree | Unproved, bool]] = {}

    def find(self, facts: Facts) -> Tree:
        signs = sorted((slot, len(known)) for slot, known in facts.signs.items())
        key = f"{signs} {[(c.factors, sorted(c.signs)) for c in facts.constraints]}"
        answer, asked = self.found.get(key, (None, False))
        if answer is None or (isinstance(answer, Unsettled) and self.solver and not asked):
            try:
                answer = _Search(self.solver, self.steps).refute(facts, top=True) or Unsettled()
            except Unproved as reason:
                answer = reason
            self.found[key] = answer, self.solver
        if isinstance(answer, Unproved):
            raise answer
        return answer

    def refute(self, facts: Facts) -> None:
        if not facts.empty:
            self.find(facts)

    def is_met(self, facts: Facts) -> bool:
        try:
            self.refute(facts)
        except Unproved as reason:
            return isinstance(reason, Met)
        return False

    def holds(self, facts: Facts, *relations: Relation) -> bool:
        try:
            self.show(facts, *relations)
        except Unproved:
            return False
        return True
