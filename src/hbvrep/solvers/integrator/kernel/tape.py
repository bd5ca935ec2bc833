"""Running a tape: its length, and then for each operation a code, the result's register and three operands'."""

from __future__ import annotations

import math

import numpy as np

from hbvrep.solvers.integrator.kernel.work import Ints, Rows

MUL, ADD, SUB, DIV, NEG, ABS, SELECT, CHAIN, GROW, STEP, ALIGN = range(11)
POW, EXP, LOG, SQRT, EXPM1, LOG1P, SIN, COS, TAN, SINH, COSH, TANH, ASIN, ACOS, ATAN, FLOOR = range(11, 27)


def run(r: Rows, tape: Ints, lanes: int) -> None:
    """Arithmetic fills every lane at no extra cost, and other functions only the first `lanes`."""
    for at in range(1, tape[0], 5):
        code = tape[at]
        out = tape[at + 1]
        a = tape[at + 2]
        b = tape[at + 3]
        c = tape[at + 4]
        if code == MUL:
            r[out] = r[a] * r[b]
        elif code == ADD:
            r[out] = r[a] + r[b]
        elif code == SUB:
            r[out] = r[a] - r[b]
        elif code == DIV:
            r[out] = r[a] / r[b]
        elif code == NEG:
            r[out] = -r[a]
        elif code == ABS:
            r[out] = abs(r[a])
        elif code == SELECT:  # an undefined test gives an undefined result
            r[out] = np.where(r[a] > 0, r[b], np.where(r[a] <= 0, r[c], r[a]))
        elif code == CHAIN:  # no slope, however steep, carries a change of 0
            r[out] = np.where(r[b] == 0, 0.0, r[a] * r[b])
        elif code == GROW:
            r[out] = abs(r[a]) + abs(r[b] * r[c])
        elif code == STEP:
            r[out] = np.where(r[a] > 0, 1.0, 0.0)
        elif code == ALIGN:  # a scale that cancels out, so that it needs no derivative
            r[out] = r[a]
        else:
            for k in range(lanes):
                r[out, k] = function(code, r[a, k], r[b, k])


def function(code: int, a: float, b: float) -> float:
    if code == POW:
        return math.pow(a, b)
    if code == EXP and a == 0:  # as most are, where values are scaled
        return 1.0
    if code == EXP:
        return math.exp(a)
    if code == LOG:
        return math.log(a)
    if code == SQRT:
        return math.sqrt(a)
    if code == EXPM1:
        return math.expm1(a)
    if code == LOG1P:
        return math.log1p(a)
    if code == SIN:
        return math.sin(a)
    if code == COS:
        return math.cos(a)
    if code == TAN:
        return math.tan(a)
    if code == SINH:
        return math.sinh(a)
    if code == COSH:
        return math.cosh(a)
    if code == TANH:
        return math.tanh(a)
    if code == ASIN:
        return math.asin(a)
    if code == ACOS:
        return math.acos(a)
    if code == ATAN:
        return math.atan(a)
    return math.floor(a)
