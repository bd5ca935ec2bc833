"""The coefficients of Radau IIA with seven stages, from its nodes. Row j of a matrix is its j-th column."""

import numpy as np

from hbvrep.solvers.integrator.kernel.work import Floats

LAST, CHECK = 6, 7  # the lanes of the step's end, and of the point between two stages where it is checked

# The zeros of P₇(2θ − 1) − P₆(2θ − 1), where P are Legendre's polynomials.
_NODES = np.array(
    [
        *(0.029316427159784893, 0.1480785996684843, 0.3369846902811543, 0.5586715187715501),
        *(0.7692338620300545, 0.9269456713197411, 1.0),
    ]
)
_KNOTS = np.append(_NODES, 0.0)
_GAPS = _NODES - _KNOTS[:, None] + np.eye(8, 7)
THETA = np.append(_NODES, (_NODES[2] + _NODES[3]) / 2)

# The weight of stage k at θ is the product over j of (θ − KNOTS[j])·SCALE[j, k] + UNIT[j, k]. The last lane is 1.
KNOTS = _KNOTS
UNIT = np.column_stack([np.eye(8, 7), np.ones(8)])
SCALE = np.column_stack([(1 - np.eye(8, 7)) / _GAPS, np.zeros(8)])
LAGRANGE = np.append(1 / _GAPS.prod(axis=0), 0.0)


def _weights(theta: complex) -> Floats:
    return np.prod((theta - KNOTS[:, None]) * SCALE + UNIT, axis=0)[:7]


def _slopes(theta: float) -> Floats:
    return _weights(theta + 1e-30j).imag * 1e30


AT_CHECK = np.append(_weights(THETA[CHECK]), 0.0)
SLOPE_AT_START = np.append(_slopes(0.0), 0.0)
SLOPES = np.column_stack([_slopes(theta) for theta in THETA])

# The stages decouple into one real system and three complex ones: real parts in four lanes, imaginary in four.
_values, _vectors = np.linalg.eig(SLOPES[:, :7].T)
_kept = np.argsort(_values.imag)[3:]
_rows, _columns = np.linalg.inv(_vectors)[_kept], _vectors[:, _kept] * [1, 2, 2, 2]
EIGENVALUES = np.append(_values[_kept].real, _values[_kept].imag)
REAL_EIGENVALUE = float(EIGENVALUES[0])
TO_MODES = np.vstack([_rows.real, _rows.imag]).T
_changes = np.hstack([_columns.real, -_columns.imag]).T
FROM_MODES = np.column_stack([_changes, _changes @ AT_CHECK[:7]])
ONE, TURN = np.repeat([1.0, 0.0], 4), np.repeat([-1.0, 1.0], 4)
REAL, IMAGINARY, SWAP = [0, 1, 2, 3, 0, 1, 2, 3], [4, 5, 6, 7, 4, 5, 6, 7], [4, 5, 6, 7, 0, 1, 2, 3]
EVEN = np.linspace(0, 1, 8)
