"""The one step that has no certificate: the word of the SMT solver z3. A proof that uses it says so."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any

from hbvrep.proofs.checker.algebra import Poly, variables
from hbvrep.proofs.checker.facts import SYMBOLS, Facts, Signs

STEPS = 300_000  # z3's own count of its work, which is the same on every machine
# z3 does not count all of its work on polynomials, so it is given only small ones.
_TERMS, _DEGREE, _VARIABLES = 200, 10, 12


def has_no_point(facts: Facts) -> bool:
    return ask(script(*conjunction(facts)))[0] == "unsat"


def term(poly: Poly) -> str:
    """`poly` in SMT-LIB."""
    products = (
        f"(* 1 {c if c > 0 else f'(- {-c})'} {' '.join(f'x{i}' for i, k in enumerate(m) for _ in range(k))})"
        for m, c in poly.terms()
    )
    return f"(+ 0 {' '.join(products)})"


def atom(text: str, signs: Signs) -> str:
    symbol = next(symbol for symbol, meant in SYMBOLS.items() if meant == signs)
    return f"({ {'==': '=', '!=': 'distinct'}.get(symbol, symbol) } {text} 0)"


def conjunction(facts: Facts) -> tuple[list[int], str]:
    """The variables of `facts`, and the facts in SMT-LIB, or nothing if they are too large."""
    factors = [factor for constraint in facts.constraints for factor in constraint.factors]
    used = sorted(frozenset[int]().union(*map(variables, factors)))
    if (
        sum(map(len, factors)) > _TERMS
        or len(used) > _VARIABLES
        or any(f.total_degree() > _DEGREE for f in factors)
    ):
        return used, ""
    atoms = [atom(f"x{slot}", facts.signs[slot]) for slot in used if slot in facts.signs]
    atoms += [atom(f"(* 1 {' '.join(map(term, c.factors))})", c.signs) for c in facts.constraints]
    return used, f"(and true {' '.join(atoms)})"


def script(slots: Iterable[int], claim: str) -> str:
    return claim and "".join(f"(declare-const x{slot} Real)" for slot in slots) + f"(assert {claim})"


@lru_cache(maxsize=256)
def ask(text: str, tactic: str = "qfnra-nlsat") -> tuple[str, dict[int, Fraction]]:
    """`sat` with a point, `unsat` or `unknown`."""
    if not text:
        return "unknown", {}
    import z3

    # In a context of its own, the answer does not depend on what was asked before.
    solver = z3.Then("simplify", tactic, ctx=z3.Context()).solver()
    solver.set("rlimit", STEPS)
    solver.from_string(text)
    if (answer := str(solver.check())) != "sat":
        return answer, {}
    model = solver.model()

    def number(value: Any) -> Fraction:
        return (value.approx(20) if z3.is_algebraic_value(value) else value).as_fraction()

    return answer, {int(name.name()[1:]): number(model[name]) for name in model if name.name()[0] == "x"}
