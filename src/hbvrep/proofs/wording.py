"""Exact formulas as text in the model file's syntax, for readers."""

from typing import Any

from hbvrep.errors import InputError
from hbvrep.model.expression import to_text
from hbvrep.model.parser import parse_condition
from hbvrep.proofs.checker.algebra import Poly, Ratio, Unproved, factorize, signed_part
from hbvrep.proofs.checker.facts import AT_MOST, LESS, MORE, SYMBOLS, Relation, product
from hbvrep.proofs.checker.judge import Argument, Formula
from hbvrep.proofs.checker.system import System

_TERMS = 300  # in a polynomial that is still worth writing out
_CHARACTERS = 700  # in a formula that is still shown
_SHORT = 9_999  # past this, coefficients come from parameters' values, and are shown as decimals


def _variable(s: System, slot: int) -> str:
    if slot < len(s.ring.names):
        return s.ring.names[slot]
    function, argument = s.ring.calls[slot]
    return f"{function}({_quotient(s, argument)})"


def _scaled(size: float, factors: list[str]) -> str:
    return "*".join([f"{size:.12g}"] * (size != 1 or not factors) + factors)


def _unit(poly: Poly) -> int:
    largest = int(max(map(abs, poly.coeffs()), default=0))
    return largest if largest > _SHORT else 1


def _sum(s: System, poly: Poly, unit: int) -> str:
    """`poly` over `unit`: its gains and then its losses, each factored if that is shorter."""
    sides = []
    for sign, part in (("+", signed_part(poly, 1)), ("-", signed_part(poly, -1))):
        terms = []
        for exponents, coefficient in part.terms():
            slots = sorted((i for i, k in enumerate(exponents) if k), key=lambda i: i not in s.parameters)
            factors = [_variable(s, i) + f"^{exponents[i]}" * (exponents[i] > 1) for i in slots]
            terms.append(f" {sign} {_scaled(int(coefficient) / unit, factors)}")
        sides.append("".join(terms))
        if len(part) > 1 and unit == 1 and sum(k for _, k in factorize(part)[1]) > 1:
            sides[-1] = min(sides[-1], f" {sign} {_scaled(*_factored(s, part))}", key=len)
    return "".join(sides).removeprefix(" + ").strip() or "0"


def _factored(s: System, poly: Poly) -> tuple[int, list[str]]:
    """A number and factors, each turned so that it, or most of its terms, are positive."""
    if len(poly) > _TERMS:
        raise Unproved("it is too long")
    unit, factors = factorize(poly)
    shown = []
    for factor, k in sorted(
        factors, key=lambda f: (len(f[0]), min(Ratio(f[0]).variables) not in s.parameters)
    ):
        negative = 2 * len(signed_part(factor, -1)) > len(factor) or s.allowed.evident(factor) <= AT_MOST
        side = -1 if negative else 1
        unit *= (side * _unit(factor)) ** k
        shown.append((factor * side, k))
    # A minus sign goes into a difference, as in 1 - p.
    turnable = [i for i, (f, k) in enumerate(shown) if k % 2 and min(f.coeffs()) < 0 and unit < 0]
    for i in turnable[-1:]:
        unit, shown[i] = -unit, (-shown[i][0], shown[i][1])
    texts = [(_sum(s, f, _unit(f)), len(f) > 1, k) for f, k in shown]
    return int(unit), [(f"({text})" if several else text) + f"^{k}" * (k > 1) for text, several, k in texts]


def _quotient(s: System, value: Ratio) -> str:
    (a, above), (b, below) = _factored(s, value.num), _factored(s, value.den)
    short = max(abs(a), abs(b)) <= _SHORT
    top = "-" * (a * b < 0) + _scaled(abs(a if short else a / b), above)
    below = [str(abs(b))] * (short and abs(b) != 1) + below
    return f"{top}/({'*'.join(below)})" if below else top


def _relation(s: System, relation: Relation) -> str:
    """A polynomial is set out with no minus sign, and a quotient against a sum of states, 1 or 0."""
    value, signs = relation
    if signs == LESS and value.den.is_constant() and signed_part(value.num, 1).is_zero() and value:
        value, signs = -value, product(signs, LESS)
    symbol = next(symbol for symbol, meant in SYMBOLS.items() if meant == signs)
    units = s.ring.sum(s.x[i] for i in s.states if value.partial(i) == s.ring.one)
    if units and not s.moves(value - units):
        return f"{_quotient(s, units)} {symbol} {_quotient(s, units - value)}"
    if value.den.is_constant():
        if len(value.num) > _TERMS:
            raise Unproved("it is too long")
        left, right = (_sum(s, signed_part(value.num, side), _unit(value.num)) for side in (1, -1))
        return f"{left} {symbol} {right}"
    against = int(len((value + 1).num) < len(value.num))
    return f"{_quotient(s, value + against)} {symbol} {against}"


def without_positive_factors(s: System, relation: Relation) -> Relation:
    """The same relation, for positive parameters, in its shortest form."""
    facts = s.assume([r for r in s.domain if r.signs == MORE]).given(relation)
    if len(facts.constraints) != 1 or facts.trail:
        return relation
    return Relation(Ratio(facts.constraints[0].poly), facts.constraints[0].signs)


def _filled(template: str, texts: list[str]) -> str:
    """A factor of 1 is left out."""
    first, *pieces = template.split("{}")
    for inner, after in zip(texts, pieces, strict=True):
        if inner == "1" and after.startswith("*"):
            first += after[1:]
        else:
            first += (f"({inner})" if after.startswith("^") else inner) + after
    return first


def formula_text(s: System, formula: Formula) -> str | None:
    """None if it is too long to help a reader."""
    try:
        if isinstance(formula, Relation):
            written = _relation(s, formula)
        else:
            written = _filled(formula[0], [_quotient(s, value) for value in formula[1:]])
        tidy = to_text(parse_condition(written.replace(" = ", " == "))).replace(" == ", " = ")
    except (Unproved, InputError, OverflowError):
        return None
    return tidy if len(tidy) <= _CHARACTERS else None


def steps(s: System, argument: Argument) -> list[dict[str, Any]]:
    """The argument as plain data. Steps in a row that say the same become one."""
    found: list[dict[str, Any]] = []
    for sentence, formulas in argument:
        if not found or found[-1]["text"] != sentence:
            found.append({"text": sentence, "formulas": []})
        found[-1]["formulas"] += [formula_text(s, formula) for formula in formulas]
    for step in found:
        if None in step["formulas"]:
            step["text"] += " (Formulas that are too long to read are left out.)"
        step["formulas"] = list(dict.fromkeys(filter(None, step["formulas"])))
    return found
