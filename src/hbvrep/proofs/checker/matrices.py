"""Determinants, and the conditions of Routh and Hurwitz on the eigenvalues of a matrix."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, reduce
from itertools import combinations
from typing import Any

from hbvrep.proofs.checker.algebra import Poly, Ratio, factorize, powers, times
from hbvrep.proofs.checker.facts import AT_LEAST, Facts

Matrix = list[list[Ratio]]
_FACTORED = 2_000  # terms in a characteristic polynomial that is still worth factoring


def part(matrix: Matrix, rows: Sequence[int], columns: Sequence[int] | None = None) -> Matrix:
    return [[matrix[i][j] for j in (rows if columns is None else columns)] for i in rows]


def mapped(function: Callable[[Ratio], Ratio], matrix: Matrix) -> Matrix:
    return [list(map(function, row)) for row in matrix]


def _expand(rows: list[list[Poly]]) -> Poly:
    """The determinant by minors, which needs no division and is quick on sparse matrices."""

    @cache
    def minor(columns: tuple[int, ...]) -> Poly:
        row = rows[-len(columns)]
        if len(columns) == 1:
            return row[columns[0]]
        used = ((k, row[j]) for k, j in enumerate(columns) if not row[j].is_zero())
        return sum((times(e, minor(columns[:k] + columns[k + 1 :])) * (-1) ** k for k, e in used), row[0] * 0)

    return minor(tuple(range(len(rows))))


def determinant(matrix: Matrix) -> Ratio:
    scales = [reduce(lambda a, b: times(a, b / a.gcd(b)), (entry.den for entry in row)) for row in matrix]
    rows = [[times(e.num, scale / e.den) for e in row] for row, scale in zip(matrix, scales, strict=True)]
    return Ratio(_expand(rows), reduce(times, scales))


def shifted(matrix: Matrix, by: Ratio) -> Matrix:
    """by·I − matrix."""
    return [[by - e if i == j else -e for j, e in enumerate(row)] for i, row in enumerate(matrix)]


def leading_minors(matrix: Matrix) -> list[Ratio]:
    return [determinant(part(matrix, range(size + 1))) for size in range(len(matrix))]


def principal_minors(matrix: Matrix) -> list[Ratio]:
    sizes = range(1, len(matrix) + 1)
    return [determinant(part(matrix, rows)) for k in sizes for rows in combinations(range(len(matrix)), k)]


def off_diagonal(matrix: Matrix) -> list[Ratio]:
    return [entry for i, row in enumerate(matrix) for j, entry in enumerate(row) if entry and i != j]


def ancestors(matrix: Matrix, rows: Sequence[int]) -> set[int]:
    """`rows`, and every row on which one of them depends."""
    found = set(rows)
    while more := {j for i in found for j, entry in enumerate(matrix[i]) if entry} - found:
        found |= more
    return found


def blocks(matrix: Matrix) -> list[tuple[int, ...]]:
    """The rows of each irreducible block. The eigenvalues of the matrix are those of its blocks."""
    above = [ancestors(matrix, [i]) for i in range(len(matrix))]
    return list(dict.fromkeys(tuple(j for j in sorted(row) if i in above[j]) for i, row in enumerate(above)))


def hurwitz_matrices(coefficients: Sequence[Any]) -> Iterator[list[list[Any]]]:
    """Those that Liénard and Chipart need, for coefficients from the highest power down."""
    degree, zero = len(coefficients) - 1, coefficients[0] * 0
    for size in range(2 + (degree + 1) % 2, degree, 2):
        places = [[2 * j - i + 1 for j in range(size)] for i in range(size)]
        yield [[coefficients[k] if 0 <= k <= degree else zero for k in row] for row in places]


def stability(matrix: Matrix, facts: Facts, slot: int) -> Iterator[Ratio]:
    """Values that are all positive exactly if every eigenvalue has a negative real part.

    If one is negative, some eigenvalue has a positive real part, and if none has, none is negative.
    They have been through the trail of `facts`. `slot` is a variable that is otherwise unused.
    """
    matrix = mapped(facts.apply, matrix)
    for block in (part(matrix, rows) for rows in blocks(matrix)):
        # With no negative entry off the diagonal, the rightmost eigenvalue is real.
        metzler = all(facts.sign(entry) <= AT_LEAST for entry in off_diagonal(block))
        characteristic = determinant(shifted(block, facts.ring.variable(slot))).num
        whole = metzler or len(characteristic) > _FACTORED
        for factor in [characteristic] if whole else [f for f, _ in factorize(characteristic)[1]]:
            first, *rest = coefficients = powers(factor, slot)[::-1]
            yield from (Ratio(coefficient, first) for coefficient in rest)
            for rows in () if metzler else hurwitz_matrices(coefficients):
                yield Ratio(_expand(rows), first if len(rows) % 2 else None)
