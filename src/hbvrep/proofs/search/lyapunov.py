"""The search for a Lyapunov function: a linear program at one sample picks its terms, and algebra their weights."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import mul

from hbvrep.proofs.checker.algebra import Ratio, Unproved
from hbvrep.proofs.checker.facts import Facts
from hbvrep.proofs.checker.known import Known
from hbvrep.proofs.checker.system import Point
from hbvrep.proofs.search.signs import sample
from hbvrep.proofs.search.sums import cheapest
from hbvrep.proofs.search.totals import by_states, parted

Row = dict[int, Ratio]


@dataclass(frozen=True)
class Term:
    """`logs` and `rest` are terms of the function, and `gaps` and `squares` of minus its rate."""

    kind: str
    value: Ratio | None = None
    root: Ratio | None = None
    exponents: tuple[tuple[Ratio, int], ...] = ()


def _columns(known: Known, terms: list[Term], put: Callable[[Ratio], Ratio], others: Point) -> list[dict]:
    """What each term adds to the identity, by monomials in the states, and to the balance of each logarithm."""
    s, ring = known.s, known.s.ring
    rates = [ring.at(put(rate), others) for rate in s.rates]
    shares: dict[Ratio, Ratio] = {}

    def share(base: Ratio) -> Ratio:
        if base not in shares:
            shares[base] = ring.at(put(base), others) / put(ring.at(base, s.star))
        return shares[base]

    def rate(value: Ratio) -> Ratio:
        return ring.sum(
            ring.at(put(value.partial(i)), others) * rates[i] for i in value.variables if i < s.size
        )

    def added(term: Term) -> Ratio:
        if term.value is None:
            return reduce(mul, (share(base) ** k for base, k in term.exponents)) - 1
        if term.root is not None:
            return ring.at(put(term.value * term.root**2), others)
        if term.kind == "rest":
            return rate(term.value)
        return (ring.one - share(term.value) ** -1) * rate(term.value) / put(ring.at(term.value, s.star))

    values = [added(term) for term in terms]
    parts = [parted(s, value.den) for value in values]
    common = reduce(lambda a, b: a * (b / a.gcd(b)), (moving for _, moving in parts))
    return [
        {m: Ratio(c, constant) for m, c in by_states(s, value.num * (common / moving)).items()}
        | {base: ring.one * k for base, k in term.exponents}
        for term, value, (constant, moving) in zip(terms, values, parts, strict=True)
    ]


def _solve(rows: list[Row], count: int, one: Ratio) -> list[Ratio] | None:
    """The solution of some homogeneous equations whose first unknown is 1, by sparse elimination."""
    done: list[tuple[int, Row]] = []
    while rows := [row for row in rows if row]:
        row = min(rows, key=len)
        if row.keys() == {0}:
            return None
        pivot = min(row.keys() - {0}, key=lambda j: (len(row[j].num) + len(row[j].den), j))
        done.append((pivot, value := {j: -entry / row[pivot] for j, entry in row.items() if j != pivot}))
        for k, other in enumerate(rows):
            if pivot in other:
                summed = {
                    j: other.get(j, one * 0) + other[pivot] * value.get(j, 0)
                    for j in other.keys() | value.keys()
                }
                rows[k] = {j: entry for j, entry in summed.items() if entry and j != pivot}
    solution = [one] + [one * 0] * (count - 1)
    for pivot, value in reversed(done):
        solution[pivot] = sum((entry * solution[j] for j, entry in value.items()), one * 0)
    return solution


def _samples(constants: Facts, states: int) -> Iterator[Callable[[Ratio], Ratio]]:
    ring = constants.ring
    for point in sample(constants, spreads=(0.5, 1.5)).T[::8]:
        values = {slot: ring.one * Fraction(f"{value:.4g}") for slot, value in enumerate(point)}

        def put(value: Ratio, values: Point = values) -> Ratio:
            value = constants.apply(value)
            return ring.at(value, {slot: values[slot] for slot in value.variables if slot >= states})

        yield put


def weighings(known: Known, terms: list[Term], others: Point) -> Iterator[dict[Term, Ratio]]:
    """Weights for some of `terms` that make the identity hold, and are positive at a sample. The first has 1."""
    for put in _samples(known.constants, known.s.size):
        columns = _columns(known, terms, put, {i: put(value) for i, value in others.items()})
        first, *rest = ({row: Fraction(str(v).replace(" : ", "/")) for row, v in c.items()} for c in columns)
        sizes = [max(map(abs, column.values()), default=1) for column in rest]
        scaled = [
            {row: v / size for row, v in column.items()} for column, size in zip(rest, sizes, strict=True)
        ]
        costs = [1.0 if term.kind in ("logs", "gaps") else 3.0 for term in terms[1:]]
        unit = max(map(abs, first.values()), default=1)
        amounts = cheapest(scaled, {row: -v / unit for row, v in first.items()}, costs, equal=True)
        if amounts is None:
            raise Unproved("no Lyapunov function of the usual forms exists")
        chosen = [terms[0], *(term for term, amount in zip(terms[1:], amounts, strict=True) if amount > 1e-9)]
        apply = known.constants.apply
        columns = _columns(known, chosen, apply, {i: apply(value) for i, value in others.items()})
        keys = dict.fromkeys(key for column in columns for key in column)
        rows = [{j: column[key] for j, column in enumerate(columns) if key in column} for key in keys]
        if weights := _solve(rows, len(chosen), known.s.ring.one):
            yield {term: weight for term, weight in zip(chosen, weights, strict=True) if weight}
