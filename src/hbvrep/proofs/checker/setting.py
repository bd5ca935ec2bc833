"""A system with its R0, and the hypotheses of the theorems as relations."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations

from hbvrep.model.expression import Expr, Number, names
from hbvrep.proofs.checker.algebra import Ratio, Unproved
from hbvrep.proofs.checker.disease_free import Total, conserved, disease_free
from hbvrep.proofs.checker.facts import AT_LEAST, LESS, MORE, NONZERO, ZERO, Facts, Relation
from hbvrep.proofs.checker.matrices import Matrix, determinant, leading_minors, mapped, off_diagonal, part
from hbvrep.proofs.checker.system import Point, System

_FACES = 64  # patterns of zeros that an equilibrium may have


class Setting(System):
    def said(self, texts: Sequence[str]) -> tuple[list[Relation], list[Relation]]:
        """What some conditions say, and what they need in order to be defined."""
        conditions = [self.expression(text, condition=True) for text in texts]
        parts = [self.relations(condition) for condition in conditions]
        needed = self.r0[1] if any(map(self.speaks_of_r0, conditions)) else []
        return [r for said, _ in parts for r in said], [*needed, *(r for _, more in parts for r in more)]

    def speaks_of_r0(self, expr: Expr) -> bool:
        return self.ring.names[self.radius] == "R0" and "R0" in names(expr)

    def named(self, name: str, poles: list[Ratio]) -> Ratio:
        return self.r0[0] if name == self.ring.names[self.radius] else super().named(name, poles)

    @cached_property
    def plain(self) -> list[Relation]:
        """What is assumed of the parameters without a word of R0."""
        texts = [t for t in self.terms.given if not self.speaks_of_r0(self.expression(t, condition=True))]
        return self.domain + [r for side in self.said(texts) for r in side if not self.moves(r.value)]

    @cached_property
    def base(self) -> list[Relation]:
        """All that is assumed of the parameters."""
        said, needed = self.said([*self.terms.given, *self.terms.region])
        return self.domain + [r for r in said + needed if not self.moves(r.value)]

    @cached_property
    def region(self) -> list[Relation]:
        """What is assumed of the states, besides that none is negative."""
        said, needed = self.said([*self.terms.given, *self.terms.region])
        return [r for r in said + needed if self.moves(r.value)]

    @property
    def orthant(self) -> list[Relation]:
        return [Relation(x, AT_LEAST) for x in self.x.values()]

    @property
    def defined(self) -> list[Relation]:
        return [Relation(pole, NONZERO) for pole in self.poles]

    @cached_property
    def totals(self) -> list[Total]:
        return conserved(self)

    @property
    def level(self) -> list[Relation]:
        """Each conserved total has its initial value."""
        sums = (
            (self.ring.sum(self.x[i] * w for i, w in weights.items()), value)
            for weights, value in self.totals
        )
        return [Relation(total - value, ZERO) for total, value in sums]

    def reduced(self, matrix: Matrix, rows: Sequence[int]) -> Matrix:
        """That part of a Jacobian, for changes that keep the conserved totals."""
        for weights, _ in self.totals:
            last = max(weights.keys() & set(rows), key=lambda i: (i not in self.infected, i))
            matrix = [
                [e - row[last] * weights.get(j, 0) / weights[last] for j, e in enumerate(row)]
                for row in matrix
            ]
            rows = [i for i in rows if i != last]
        return part(matrix, rows)

    def jacobian_at(self, point: Point) -> Matrix:
        return mapped(lambda entry: self.ring.at(entry, point), self.jacobian)

    @cached_property
    def disease_free(self) -> tuple[Point, list[Relation]]:
        return disease_free(self, self.plain, self.level)

    @cached_property
    def linearized(self) -> Matrix:
        return self.jacobian_at(self.disease_free[0])

    @cached_property
    def next_generation(self) -> tuple[Matrix, Matrix]:
        """F and V of van den Driessche and Watmough (2002)."""
        point, model = self.disease_free[0], self.model
        new = [self.value(model.new_infections.get(name, Number(0)), []) for name in model.infected]
        f = [[self.ring.at(self.ring.slope(term, j), point) for j in self.infected] for term in new]
        rows = zip(f, part(self.linearized, self.infected), strict=True)
        return f, [[a - b for a, b in zip(*pair, strict=True)] for pair in rows]

    @property
    def standard(self) -> list[Relation]:
        """F has no negative entry, and V no positive one off its diagonal. The formulas for R0 rest on this."""
        f, v = self.next_generation
        entries = [entry for row in f for entry in row if entry] + [-entry for entry in off_diagonal(v)]
        return [Relation(entry, AT_LEAST) for entry in entries]

    def _minors(self, radius: Ratio) -> dict[tuple[int, ...], Ratio]:
        """The principal minors of radius·I − F·V⁻¹, in the rows that new infections enter. The whole is last."""
        f, v = self.next_generation
        entered, size, found = [i for i, row in enumerate(f) if any(row)], range(len(f)), {}
        for rows in (rows for k in range(len(entered)) for rows in combinations(entered, k + 1)):
            matrix = [[v[i][j] * radius - f[i][j] if i in rows else v[i][j] for j in size] for i in size]
            found[rows] = determinant(matrix) / determinant(v)
        return found

    @cached_property
    def r0(self) -> tuple[Ratio, list[Relation]]:
        """R0, and what makes it so. Where F has a rank above 1, it is a variable that those relations tie."""
        if self.terms.r0 is not None:
            poles: list[Ratio] = []
            value = self.value(self.expression(self.terms.r0, r0=False), poles)
            point, exists = self.disease_free if any(map(self.moves, [value, *poles])) else ({}, [])
            return self.ring.at(value, point), exists + self.at(
                [Relation(pole, NONZERO) for pole in poles], point
            )
        f, v = self.next_generation
        needed = self.disease_free[1] + self.standard + [Relation(minor, MORE) for minor in leading_minors(v)]
        pairs = list(combinations(range(len(f)), 2))
        if not any(determinant(part(f, rows, columns)) for rows in pairs for columns in pairs):
            spread = [[b - a for a, b in zip(*pair, strict=True)] for pair in zip(f, v, strict=True)]
            return self.ring.one - determinant(spread) / determinant(v), needed
        radius = self.ring.variable(self.radius)
        *minors, whole = self._minors(radius).values()
        return radius, [*needed, Relation(whole, ZERO), *(Relation(m, AT_LEAST) for m in (radius, *minors))]

    @cached_property
    def sides(self) -> dict[str, list[list[Relation]]]:
        """R0 `below` 1 and `above` 1, each as a list of the ways in which it can hold."""
        value, needed = self.r0
        if self.radius not in value.variables:
            return {
                side: [[*needed, Relation(value - 1, signs)]]
                for side, signs in (("below", LESS), ("above", MORE))
            }
        # I − F·V⁻¹ is an M-matrix exactly if R0 ≤ 1 (Berman and Plemmons 1994, chapter 6).
        needed = [relation for relation in needed if self.radius not in relation.value.variables]
        minors, facts = self._minors(self.ring.one).values(), self.allowed
        above = [[*needed, Relation(m, LESS)] for m in minors if -1 in facts.sign(m)]
        return {"below": [[*needed, *(Relation(m, MORE) for m in minors)]], "above": above}

    def steady(self, zeros: frozenset[int], x: Point | None = None) -> list[Relation]:
        """`x` is an equilibrium that is 0 in `zeros` and positive elsewhere."""
        implied = {max(weights.keys() - zeros, default=-1) for weights, _ in self.totals}
        rates = [Relation(rate, ZERO) for i, rate in enumerate(self.rates) if i not in implied]
        signs = [Relation(self.x[i], ZERO if i in zeros else MORE) for i in self.states]
        return self.at(signs + rates + self.level + self.defined, x or {})

    def faces(
        self, facts: Facts, zeros: frozenset[int] = frozenset(), first: int = 0
    ) -> Iterator[frozenset[int]]:
        """The sets of states that can be 0 while their own rates are 0, unless `facts` plainly rule it out."""
        if facts.empty:
            return
        if first == self.size:
            yield zeros
            return
        x = self.x[first]
        yield from self.faces(facts.given(Relation(x, MORE)), zeros, first + 1)
        if not (facts := facts.given(Relation(x, ZERO))).empty:
            resting = facts.given(Relation(Ratio(self.rates[first].num), ZERO))
            yield from self.faces(resting, zeros | {first}, first + 1)

    @cached_property
    def equilibria(self) -> list[frozenset[int]]:
        """The sets of states that can be 0 at an equilibrium."""
        rates = [Relation(rate, ZERO) for rate in self.rates]
        found = []
        for zeros in self.faces(self.assume(self.plain + self.orthant + self.defined + self.level + rates)):
            found.append(zeros)
            if len(found) > _FACES:
                raise Unproved(f"there are more than {_FACES} kinds of equilibrium")
        return found

    @property
    def endemic(self) -> list[frozenset[int]]:
        self.require_epidemic()
        return [zeros for zeros in self.equilibria if not zeros >= set(self.infected)]
