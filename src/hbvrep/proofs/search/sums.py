"""A linear program for multiples of the constraints, and squares, that cover a polynomial's negative terms."""

from fractions import Fraction
from operator import add, sub

import numpy as np

from hbvrep.proofs.checker.algebra import Ratio
from hbvrep.proofs.checker.facts import MORE, NONZERO, ZERO, Facts
from hbvrep.proofs.checker.signs import Tree, sums_up
from hbvrep.proofs.search.floats import exponents

Monomial = tuple[int, ...]
Terms = dict[Monomial, Fraction]
_PAIRS = 400_000  # of terms that are compared
_COLUMNS = 20_000


def cheapest(
    columns: list[dict], limits: dict, costs: list[float], *, equal: bool = False
) -> list[float] | None:
    """Non-negative amounts of `columns` whose sum is at most, or equal to, `limits` in each row."""
    from scipy.optimize import linprog
    from scipy.sparse import csr_array

    rows = {row: i for i, row in enumerate(dict.fromkeys(row for column in columns for row in column))}
    if not rows or any(v if equal else v < 0 for row, v in limits.items() if row not in rows):
        return None
    places = [(rows[row], j, value) for j, column in enumerate(columns) for row, value in column.items()]
    size = [abs(limits.get(row, 0)) for row in rows]
    for i, _, value in places:
        size[i] = max(size[i], abs(value))
    at_row, at_column, values = zip(*((i, j, float(value / size[i])) for i, j, value in places), strict=True)
    matrix = csr_array((values, (at_row, at_column)), shape=(len(rows), len(columns)))
    bound = np.array([float(limits.get(row, 0) / size[i]) for row, i in rows.items()])
    sides = {"A_eq": matrix, "b_eq": bound} if equal else {"A_ub": matrix, "b_ub": bound}
    found = linprog(costs, **sides, method="highs-ds", options={"maxiter": 20_000})
    return list(found.x) if found.status == 0 else None


class _Cover:
    """The constraint `target` is refuted if its opposite is a sum of things that are not negative."""

    def __init__(self, facts: Facts, sides: dict[int, int], target: int) -> None:
        self.facts, self.sides, self.target = facts, sides, target
        self.slots = sorted(frozenset[int]().union(*(facts.constraints[i].variables for i in sides)))
        self.terms = {i: self._terms(i) for i in sides}
        self.goal = {m: -c for m, c in self.terms.pop(target).items()}
        self.columns: dict[tuple, Terms] = {}

    def _terms(self, index: int) -> Terms:
        poly = self.facts.constraints[index].poly * self.sides[index]
        return dict(zip(exponents(poly, self.slots), (Fraction(int(c)) for c in poly.coeffs()), strict=True))

    def offer(self, lacking: Monomial, positive: list[Monomial], freely: bool) -> None:
        """Add the columns that have a negative term at `lacking`."""
        for index, terms in self.terms.items():
            for by in (tuple(map(sub, lacking, m)) for m, c in terms.items() if c < 0):
                column = {tuple(map(add, m, by)): c for m, c in terms.items()}
                divides = all(
                    k >= 0 or self.facts.signs[slot] == MORE for k, slot in zip(by, self.slots, strict=True)
                )
                if divides and (freely or all(self.goal.get(m, 0) > 0 for m, c in column.items() if c > 0)):
                    self.columns[index, by] = column
        twice = tuple(2 * k for k in lacking)
        for a in positive:
            if a < (b := tuple(map(sub, twice, a))) and self.goal.get(b, 0) > 0:
                balanced = Fraction(
                    f"{float(min(self.goal[a] / self.goal[b], Fraction(10**200))) ** 0.5:.1e}"
                )
                for r in dict.fromkeys([Fraction(1), balanced]):
                    self.columns[a, b, r] = {a: r * r, lacking: -2 * r, b: Fraction(1)}

    def monomial(self, powers: Monomial) -> Ratio:
        result = self.facts.ring.one
        for slot, power in zip(self.slots, powers, strict=True):
            result *= self.facts.ring.variable(slot) ** power
        return result

    def tree(self, amounts: list[Fraction]) -> Tree:
        multiples, squares = [[self.target, str(self.sides[self.target])]], []
        for key, amount in zip(self.columns, amounts, strict=True):
            if amount and len(key) == 2:
                multiples.append([key[0], str(self.monomial(key[1]) * amount * self.sides[key[0]])])
            elif amount:
                common = tuple(map(min, *key[:2]))
                a, b = (
                    self.monomial(tuple((k - c) // 2 for k, c in zip(m, common, strict=True)))
                    for m in key[:2]
                )
                squares.append([str(self.monomial(common) * amount), str(a * key[2] - b)])
        return ["sum", multiples, squares]

    def find(self) -> Tree | None:
        positive, negative = ([m for m, c in self.goal.items() if c * side > 0] for side in (1, -1))
        if len(negative) * (len(positive) + sum(len(terms) ** 2 for terms in self.terms.values())) > _PAIRS:
            return None
        small = len(self.goal) * sum(map(len, self.terms.values())) < 3_000
        for lacking in negative:
            self.offer(lacking, positive, small)
            if not any(column.get(lacking, 0) < 0 for column in reversed(self.columns.values())):
                return None
        needed = {
            m for column in self.columns.values() for m, c in column.items() if c > 0 and m not in self.goal
        }
        for lacking in sorted(needed)[:200]:
            self.offer(lacking, [], False)
        if len(self.columns) > _COLUMNS:
            return None
        amounts = cheapest(list(self.columns.values()), self.goal, [1.0] * len(self.columns))
        for limit in (100, 10**6) if amounts else ():
            tree = self.tree([Fraction(amount).limit_denominator(limit) for amount in amounts or ()])
            if sums_up(self.facts, *tree[1:]):
                return tree
        return None


def cover(facts: Facts) -> Tree | None:
    usable = ((i, c) for i, c in enumerate(facts.constraints) if c.variables <= facts.signs.keys())
    sides = {i: 1 if 1 in c.signs else -1 for i, c in usable if c.signs not in (ZERO, NONZERO)}
    targets = sorted(sides, key=lambda i: (len(facts.constraints[i].poly), i))[:-3:-1]
    return next((tree for target in targets if (tree := _Cover(facts, sides, target).find())), None)
