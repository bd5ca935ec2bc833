"""The steps that papers take on a matrix of formulas."""

from collections.abc import Callable
from itertools import combinations
from typing import Any

import sympy
from sympy.polys.matrices import DomainMatrix

from hbvrep.claims.part import Undecided
from hbvrep.errors import InputError

_MOST_ENTRIES = 50  # that are not 0, in a matrix whose determinant is multiplied out


def entries(value: Any) -> dict[str, Any]:
    """Formulas of any shape under their labels: none, a name, "(2)" or "(2, 3)"."""
    rows = value.tolist() if isinstance(value, sympy.MatrixBase) else value
    if isinstance(rows, list) and isinstance(rows[0], list):
        return {f"({i}, {j})": one for i, row in enumerate(rows, 1) for j, one in enumerate(row, 1)}
    if isinstance(rows, list):
        return {f"({i})": one for i, one in enumerate(rows, 1)}
    return rows if isinstance(rows, dict) else {"": rows}


def mapped(function: Callable[[Any], Any], value: Any) -> Any:
    """Formulas of any shape, each changed by `function`."""
    if isinstance(value, sympy.MatrixBase):
        return value.applyfunc(function)
    if isinstance(value, dict):
        return {name: function(one) for name, one in value.items()}
    if isinstance(value, list):
        return [mapped(function, one) for one in value]
    return value if value is None else function(value)


def characteristic(matrix: Any) -> list[Any]:
    """a1 to an in det(λ·I − M) = λⁿ + a1·λⁿ⁻¹ + … + an. One symbol for each entry keeps them small."""
    if sum(entry != 0 for entry in matrix) > _MOST_ENTRIES:
        raise Undecided(f"the matrix has more than {_MOST_ENTRIES} entries to multiply out")
    stand_ins = {entry: sympy.Symbol(f"entry {i}") for i, entry in enumerate(matrix) if not entry.is_Rational}
    back = {stand_in: entry for entry, stand_in in stand_ins.items()}
    plain = DomainMatrix.from_Matrix(matrix.applyfunc(lambda entry: stand_ins.get(entry, entry)))
    return [plain.domain.to_sympy(coefficient).xreplace(back) for coefficient in plain.charpoly()[1:]]


def determinant(matrix: Any) -> Any:
    return (-1) ** matrix.rows * characteristic(matrix)[-1] if matrix.rows else 1


def inverse(matrix: Any) -> Any:
    if (whole := determinant(matrix)) == 0:
        raise InputError("the matrix has no inverse")
    return sympy.Matrix(
        *matrix.shape, lambda i, j: (-1) ** (i + j) * determinant(matrix.minor_submatrix(j, i)) / whole
    )


def compound(matrix: Any) -> Any:
    """The second additive compound, whose eigenvalues are the sums of pairs of the matrix's (Muldowney, 1990)."""
    pairs = list(combinations(range(matrix.rows), 2))

    def entry(row: int, column: int) -> Any:
        (i, j), (k, m) = pairs[row], pairs[column]
        terms = (
            (j == m, matrix[i, k]),
            (i == k, matrix[j, m]),
            (j == k, -matrix[i, m]),
            (i == m, -matrix[j, k]),
        )
        return sum(term for counts, term in terms if counts)

    return sympy.Matrix(len(pairs), len(pairs), entry)


STEPS: dict[str, Callable[[Any], Any]] = {
    "inverse": inverse,
    "compound": compound,
    "trace": sympy.trace,
    "determinant": determinant,
    "characteristic": characteristic,
    "eigenvalues": characteristic,  # a printed eigenvalue is tested as a root
}
