"""A formula for the endemic state, by eliminating one state after another."""

import random
from functools import lru_cache
from typing import Any

import sympy

from hbvrep import limits
from hbvrep.analysis.closed_form import attempt, exact
from hbvrep.analysis.system import State, System
from hbvrep.model.symbolic import from_sympy, symbol


@lru_cache(maxsize=64)
def endemic_state(system: System) -> State | None:
    """The one equilibrium with infection, if the states can be eliminated one by one. Otherwise None.

    Each step solves an equation that is linear in a state, with a coefficient free of states, so no
    solution is lost: where this succeeds, there is no second endemic state.
    """
    return attempt(_Elimination(system).run) if len(system.states) <= limits.FORMULA_STATES else None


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
        equations = [exact(self.system, rate) for rate in self.system.rates]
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
