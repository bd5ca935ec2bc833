"""Formulas for the equilibria and R0. Each gives up rather than take long, and numbers then take over."""

import random
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy

from hbvrep.model.expression import Expr, Number
from hbvrep.model.model import Model
from hbvrep.model.symbolic import from_sympy, symbol, to_sympy, within_budget

State = dict[str, Expr]


@dataclass(frozen=True)
class System:
    """A model without its values, so that one derivation serves every choice of them."""

    states: tuple[str, ...]
    constants: tuple[str, ...]
    rates: tuple[Expr, ...]
    infected: tuple[str, ...]
    new_infections: tuple[Expr, ...]
    pinned: tuple[tuple[str, Expr], ...]

    @staticmethod
    def of(model: Model) -> "System":
        new = (model.inline(model.new_infections.get(state, Number(0.0))) for state in model.infected)
        pinned = tuple((state, model.inline(expr)) for state, expr in model.disease_free.items())
        return System(model.states, tuple(model.constants), model.rates, model.infected, tuple(new), pinned)

    def exact(self, expr: Expr) -> Any:
        return to_sympy(expr, (*self.constants, *self.states))


def _attempt(work: Any) -> Any:
    try:
        return within_budget(work)
    except (NotImplementedError, ValueError, TypeError, RecursionError, sympy.PolynomialError):
        return None


@lru_cache(maxsize=64)
def disease_free_states(system: System, zeros: tuple[str, ...] = ()) -> list[State] | None:
    """Every equilibrium without infection, with the constants in `zeros` at 0.

    The list is empty if the equations and `disease_free` leave it open, and None if there is no formula.
    """
    absent = {symbol(name): 0 for name in (*system.infected, *zeros)}
    others = [state for state in system.states if state not in system.infected]
    rates = dict(zip(system.states, system.rates, strict=True))

    def solve(pins: dict[Any, Any]) -> list[dict[Any, Any]]:
        unknowns = [symbol(state) for state in others if symbol(state) not in pins]
        equations = [system.exact(rates[state]).xreplace(absent).xreplace(pins) for state in others]
        equations = [equation for equation in equations if equation.has(*unknowns)]
        found = (
            sympy.solve(equations, unknowns, dict=True, simplify=False, check=False) if equations else [{}]
        )
        return [{**{unknown: unknown for unknown in unknowns}, **pins, **solution} for solution in found]

    def work() -> list[State] | None:
        open_states = {symbol(state): 0 for state in others}
        found = solve({})
        if any(value.has(*open_states) for solution in found for value in solution.values()):
            if not system.pinned:
                return []
            found = solve({symbol(state): system.exact(expr) for state, expr in system.pinned})
        values = [
            {s: one.get(symbol(s), sympy.S.Zero).subs(open_states) for s in system.states} for one in found
        ]
        return [{s: from_sympy(sympy.factor(value)) for s, value in one.items()} for one in values] or None

    return _attempt(work)


@lru_cache(maxsize=64)
def r0_formula(system: System, disease_free: tuple[Expr, ...]) -> Expr | None:
    """The spectral radius of F·V⁻¹, where F has rank 1 or new infections enter two states at most."""

    def work() -> Expr | None:
        at = {symbol(state): system.exact(e) for state, e in zip(system.states, disease_free, strict=True)}
        infected = [symbol(state) for state in system.infected]
        new = sympy.Matrix([system.exact(expr) for expr in system.new_infections])
        rates = sympy.Matrix([system.exact(system.rates[system.states.index(s)]) for s in system.infected])
        f = new.jacobian(infected).subs(at).applyfunc(sympy.factor)
        v = (new - rates).jacobian(infected).subs(at).applyfunc(sympy.factor)
        # One symbol per entry keeps the inverse small, and the result in the shape that papers print.
        stand_in = {entry: sympy.Dummy() for entry in v if entry != 0}
        back = {dummy: entry for entry, dummy in stand_in.items()}
        rows = [i for i in range(len(infected)) if any(f[i, :])]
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

    return _attempt(work)


@lru_cache(maxsize=64)
def endemic_state(system: System) -> State | None:
    """The one equilibrium with infection, if the states can be eliminated one by one. Otherwise None.

    Each step solves an equation that is linear in a state, with a coefficient free of states, so no
    solution is lost: where this succeeds, there is no second endemic state.
    """
    return _attempt(_Elimination(system).run)


class _Elimination:
    def __init__(self, system: System) -> None:
        self.system = system
        self.unknowns = [symbol(state) for state in system.states]
        self.solved: dict[Any, Any] = {}
        self.stands_for: dict[Any, Any] = {}
        # Coefficients hide behind symbols to stay small. Their values at one arbitrary point reveal zeros.
        draw = random.Random(0)
        self.point = {
            symbol(name): sympy.Rational(draw.randrange(1, 10**9), 10**9) for name in system.constants
        }

    def run(self) -> State | None:
        equations = [self.system.exact(rate) for rate in self.system.rates]
        while self.unknowns:
            polynomials = [self.polynomial(equation.xreplace(self.solved)) for equation in equations]
            pivots = [
                (len(p.terms()), i, j)
                for i, p in enumerate(polynomials)
                for j in range(len(self.unknowns))
                if [sum(powers) for powers in p.monoms() if powers[j]] == [1]
            ]
            if not pivots:
                return None
            _, i, j = min(pivots)
            pivot, unknown = polynomials.pop(i), self.unknowns.pop(j)
            value = -pivot.as_expr().xreplace({unknown: 0}) / pivot.coeff_monomial(unknown)
            self.solved = {k: v.xreplace({unknown: value}) for k, v in self.solved.items()} | {unknown: value}
            equations = [p.as_expr() for p in polynomials]
        values = {state: self.solved[symbol(state)].xreplace(self.stands_for) for state in self.system.states}
        if all(values[state] == 0 for state in self.system.infected):
            return None
        return {state: from_sympy(value) for state, value in values.items()}

    def polynomial(self, equation: Any) -> Any:
        polynomial = sympy.Poly(sympy.numer(sympy.together(equation)), *self.unknowns, domain=sympy.EXRAW)
        terms = {powers: self.hidden(c) for powers, c in polynomial.terms() if c.xreplace(self.point) != 0}
        for j, unknown in enumerate(self.unknowns):
            # A factor whose root is the disease-free state has nothing to say about the endemic one.
            infected = (self.solved.get(symbol(state), symbol(state)) for state in self.system.infected)
            if (
                terms
                and all(powers[j] for powers in terms)
                and all(v.subs(unknown, 0) == 0 for v in infected)
            ):
                terms = {(*p[:j], p[j] - 1, *p[j + 1 :]): c for p, c in terms.items()}
        return sympy.Poly.from_dict(terms, *self.unknowns, domain=sympy.EXRAW)

    def hidden(self, coefficient: Any) -> Any:
        if coefficient.is_Atom:
            return coefficient
        dummy = sympy.Dummy()
        self.stands_for[dummy] = coefficient.xreplace(self.stands_for)
        self.point[dummy] = coefficient.xreplace(self.point)
        return dummy
