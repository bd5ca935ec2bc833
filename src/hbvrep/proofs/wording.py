"""Exact formulas as text in the model file's syntax, for readers."""

from collections.abc import Iterable
from typing import Any

from hbvrep.errors import InputError
from hbvrep.model.expression import to_text
from hbvrep.model.parser import parse_condition
from hbvrep.proofs.checker.algebra import Poly, Ratio
from hbvrep.proofs.checker.facts import SYMBOLS, Relation, product
from hbvrep.proofs.checker.judge import Formula
from hbvrep.proofs.checker.system import System

_TERMS = 24  # in a polynomial that is still shown
_CHARACTERS = 900  # in a formula that is still shown


class _Long(Exception):
    pass


def _sum(s: System, poly: Poly, unit: int = 1) -> str:
    """`poly` over `unit`, with its positive terms first and each term's parameters before its states."""
    if len(poly) > _TERMS:
        raise _Long
    terms = []
    for exponents, coefficient in sorted(poly.terms(), key=lambda term: term[1] < 0):
        slots = sorted(
            (slot for slot, k in enumerate(exponents) if k), key=lambda slot: slot not in s.parameters
        )
        factors = [
            _variable(s, slot) + (f"^{exponents[slot]}" if exponents[slot] > 1 else "") for slot in slots
        ]
        size = f"{abs(int(coefficient)) / unit:.12g}"
        terms.append(
            ("- " if coefficient < 0 else "+ ") + "*".join([size] * (size != "1" or not factors) + factors)
        )
    return " ".join(terms).removeprefix("+ ") or "0"


def _variable(s: System, slot: int) -> str:
    if slot < len(s.ring.names):
        return s.ring.names[slot]
    function, argument = s.ring.calls[slot]
    return f"{function}({text(s, argument)})"


def _unit(poly: Poly) -> int:
    """1, unless the coefficients are long, as they are where parameters have been given values."""
    largest = max(map(abs, poly.coeffs()), default=0)
    return int(largest) if largest > 9_999 else 1


def _factored(s: System, poly: Poly) -> tuple[int, list[str]]:
    if len(poly) > 40 * _TERMS:
        raise _Long
    unit, factors = poly.factor()
    shown = []
    for factor, k in sorted(
        factors, key=lambda pair: (len(pair[0]), min(Ratio(pair[0]).variables) not in s.parameters)
    ):
        if unit < 0 and k % 2 and min(factor.coeffs()) < 0:
            unit, factor = -unit, -factor
        unit *= _unit(factor) ** k
        inner = _sum(s, factor, _unit(factor))
        shown.append((f"({inner})" if len(factor) > 1 else inner) + (f"^{k}" if k > 1 else ""))
    return int(unit), shown


def text(s: System, value: Ratio) -> str:
    (a, above), (b, below) = _factored(s, value.num), _factored(s, value.den)
    size, under = (
        (f"{abs(a / b):.12g}", [])
        if max(abs(a), abs(b)) > 9_999
        else (str(abs(a)), [str(abs(b))] * (abs(b) != 1))
    )
    top = ("-" if a * b < 0 else "") + "*".join([size] * (size != "1" or not above) + above)
    below = under + below
    return top + ("" if not below else f"/{below[0]}" if len(below) == 1 else f"/({'*'.join(below)})")


def _relation(s: System, relation: Relation) -> str:
    """A polynomial is set out with no minus sign, and a quotient against 0 or 1."""
    value, signs = relation
    symbol = next(symbol for symbol, meant in SYMBOLS.items() if meant == signs)
    if not value.den.is_constant():
        for x in (s.ring.variable(slot) * side for slot in sorted(value.variables) for side in (1, -1)):
            if not (value - x).variables & x.variables and x.num.coeffs()[0] > 0:
                return f"{text(s, x)} {symbol} {text(s, x - value)}"
        if len((value + 1).num) < len(value.num):
            return f"{text(s, value + 1)} {symbol} 1"
        return f"{text(s, value)} {symbol} 0"
    left, right = (
        s.ring.context.from_dict({m: c * side for m, c in value.num.terms() if c * side > 0})
        for side in (1, -1)
    )
    if left.is_zero() and not right.is_zero():
        return _relation(s, Relation(-value, product(signs, frozenset({-1}))))
    return f"{_sum(s, left, _unit(value.num))} {symbol} {_sum(s, right, _unit(value.num))}"


def formula_text(s: System, formula: Formula) -> str | None:
    """None if it is too long to help a reader."""
    try:
        if isinstance(formula, Relation):
            written = _relation(s, formula)
        else:
            template, *values = formula
            written = _filled(template, [text(s, value) for value in values])
        tidy = to_text(parse_condition(written.replace(" = ", " == "))).replace(" == ", " = ")
    except (_Long, InputError, OverflowError):
        return None
    return tidy if len(tidy) <= _CHARACTERS else None


def _filled(template: str, texts: list[str]) -> str:
    """Brackets go only where they are needed, and a factor of 1 is left out."""
    first, *pieces = template.split("{}")
    for inner, after in zip(texts, pieces, strict=True):
        if inner == "1" and after.startswith("*"):
            first += after[1:]
        else:
            bare = not (after.startswith("^") or (inner.startswith("-") and first.endswith("*")))
            first += (inner if bare else f"({inner})") + after
    return first


def steps(s: System, argument: Iterable[tuple[str, tuple[Formula, ...]]]) -> list[dict[str, Any]]:
    """The argument as plain data. Steps in a row that say the same become one."""
    found: list[dict[str, Any]] = []
    for sentence, formulas in argument:
        if not found or found[-1]["text"] != sentence:
            found.append({"text": sentence, "formulas": []})
        found[-1]["formulas"] += [formula_text(s, formula) for formula in formulas]
    for step in found:
        if None in step["formulas"]:
            step["text"] += " (Long formulas are left to the certificate.)"
        step["formulas"] = list(dict.fromkeys(filter(None, step["formulas"])))
    return found
