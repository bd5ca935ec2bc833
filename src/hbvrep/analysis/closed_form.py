"""Formulas for the disease-free state and R0. Each gives up rather than take long, and numbers take over."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, TypeVar

import sympy

from hbvrep import limits
from hbvrep.analysis.system import State, System
from hbvrep.model.expression import Expr, Number
from hbvrep.model.symbolic import from_sympy, symbol, to_sympy, within_budget

T = TypeVar("T")


def exact(system: System, expr: Expr) -> Any:
    return to_sympy(expr, (*system.constants, *system.states))


def attempt(work: Callable[[], T]) -> T | None:
    try:
        return within_budget(work)
    except Exception:  # SymPy gives up in many ways, and no result rests on a formula alone
        return None


@lru_cache(maxsize=64)
def disease_free_states(system: System, equations: tuple[Expr, ...]) -> list[State]:
    """The solutions of `equations`, one for each uninfected state, that have a formula."""

    def work() -> list[State]:
        absent = {symbol(state): sympy.S.Zero for state in system.infected}
        unknowns = [symbol(state) for state in system.states if state not in system.infected]
        left = [exact(system, equation).xreplace(absent) for equation in equations]
        # 0^p, which SymPy leaves alone for want of the sign of p.
        left = [e.replace(lambda part: part.is_Pow and part.base == 0, lambda _: 0) for e in left]
        found = sympy.solve(left, unknowns, dict=True, simplify=False, check=False) if left else [{}]
        whole = [absent | one for one in found if len(one) == len(unknowns)]
        states = (attempt(partial(formulas, one)) for one in whole)
        return [state for state in states if state]

    def formulas(solution: dict[Any, Any]) -> State:
        return {state: from_sympy(sympy.factor(solution[symbol(state)])) for state in system.states}

    return attempt(work) or []


@lru_cache(maxsize=64)
def r0_formula(system: System, disease_free: tuple[Expr, ...]) -> Expr | None:
    """The spectral radius of F·V⁻¹, where F has rank 1 or new infections enter two states at most."""

    def work() -> Expr | None:
        at = {symbol(state): exact(system, e) for state, e in zip(system.states, disease_free, strict=True)}
        infected = [symbol(state) for state in system.infected]
        new = sympy.Matrix([exact(system, expr) for expr in system.new_infections])
        rates = sympy.Matrix([exact(system, rate) for rate in system.infected_rates])
        f = new.jacobian(infected).subs(at).applyfunc(sympy.factor)
        v = (new - rates).jacobian(infected).subs(at).applyfunc(sympy.factor)
        # One symbol per entry keeps the inverse small, and the result in the shape that papers print.
        stand_in = {entry: sympy.Dummy() for entry in v if entry != 0}
        back = {dummy: entry for entry, dummy in stand_in.items()}
        rows = [i for i in range(len(infected)) if any(f[i, :])]
        if not rows:
            return Number(0.0)
        inverse = v.applyfunc(lambda entry: stand_in.get(entry, 0)).LUsolve(sympy.eye(len(infected))[:, rows])
        inverse = inverse.applyfunc(lambda entry: sympy.factor(entry).xreplace(back))
        k = f[rows, :] * inverse
        if len(rows) < 2 or f.rank(simplify=sympy.cancel) == 1:
            return from_sympy(k.trace())
        if len(rows) > 2:
            return None
        if k[0, 1] * k[1, 0] == 0:
            return from_sympy(sympy.Max(k[0, 0], k[1, 1], evaluate=False))
        return from_sympy(k.trace() / 2 + sympy.sqrt((k[0, 0] - k[1, 1]) ** 2 / 4 + k[0, 1] * k[1, 0]))

    return attempt(work) if len(system.states) <= limits.FORMULA_STATES else None
