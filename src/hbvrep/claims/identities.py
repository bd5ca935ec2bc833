"""Printed formulas against derived ones, in exact arithmetic. One that fails shows how the two differ."""

from contextlib import suppress
from functools import partial
from typing import Any

import sympy

from hbvrep.claims.algebra import as_text, counterexample, factored, is_zero, number_at
from hbvrep.claims.derive import by_state, derive, exact, read, substitution
from hbvrep.claims.matrices import entries
from hbvrep.claims.part import Part, Undecided, listed
from hbvrep.claims.trial import Spec, Trial
from hbvrep.errors import InputError
from hbvrep.model.expression import to_text
from hbvrep.model.model import Model
from hbvrep.model.symbolic import symbol, within_budget

# In operations: a difference that needs no ratio beside it, a formula that is worth showing beside it, and the
# longest difference that is shown at all.
_SHORT, _READABLE, _LONGEST = 20, 120, 400
Pairs = dict[str, tuple[Any, Any]]


def check_identity(spec: Spec, trial: Trial) -> list[Part]:
    model = trial.model(spec["model"])
    if spec["same_as"]:
        other = trial.model(spec["same_as"])
        texts = {state: to_text(rate) for state, rate in other.equations.items()}
        printed = by_state(other, other.equations)
    else:
        texts = entries(spec["printed"])
        printed = {name: read(model, text) for name, text in texts.items() if text is not None}
    substituted, derived = substitution(model, spec), derive(model, spec)
    printed = {name: substituted(printed[name]) for name in spec["only"] or printed}
    sides = ("uncontrolled", "controlled") if spec["same_as"] and model.controls else ("printed", "derived")
    if "eigenvalues" in spec["then"]:
        pairs = _as_roots(printed, derived)
    else:
        found = entries(derived)
        if not (texts.keys() <= found.keys() if isinstance(derived, dict) else texts.keys() == found.keys()):
            shape = f"ends at {[*found][-1]}" if [*found][-1] else "is a single formula"
            raise InputError(f"'printed' has not the shape of the derived side, which {shape}")
        pairs = {name: (value, found[name]) for name, value in printed.items()}
    if spec["for_some"]:
        return [_for_some(spec, model, {name: left - right for name, (left, right) in pairs.items()})]
    prime = "'" if spec["derive"] in ("adjoint", "model", "equations") else ""
    root = "eigenvalues" in spec["then"]
    titles = {
        name: f"eigenvalue {name.strip('()')}".strip() if root else name and name + prime for name in pairs
    }
    labels = {name: ", ".join(filter(None, [title, spec["label"]])) for name, title in titles.items()}
    return [
        _part(labels[name], texts[name], pair, None if root else sides, model) for name, pair in pairs.items()
    ]


def _as_roots(printed: dict[str, Any], coefficients: list[Any]) -> Pairs:
    """The characteristic polynomial at each value, and its next derivative where the value is listed again."""
    unknown, pairs = sympy.Dummy(), {}
    polynomial: Any = sum(c * unknown**n for n, c in enumerate(reversed([1, *coefficients])))
    for i, (name, value) in enumerate(printed.items()):
        repeats = sum(is_zero(value - earlier) for earlier in [*printed.values()][:i])
        pairs[name] = (
            sympy.sympify(polynomial.diff(unknown, repeats).xreplace({unknown: value})),
            sympy.S.Zero,
        )
    return pairs


def _shortest(*forms: Any) -> Any:
    return min(forms, key=sympy.count_ops)


def _part(label: str, text: str, pair: tuple[Any, Any], sides: tuple[str, str] | None, model: Model) -> Part:
    """Without `sides`, the pair says whether an eigenvalue is one."""
    printed, derived = pair
    part = partial(Part, label, basis="symbolic", claimed=text, sides=sides or ("printed", "derived"))
    formulas = {"printed": text}
    if is_zero(printed - derived, [*model.parameters, *model.states]):
        return part(True, computed="identical" if sides else "an eigenvalue", formulas=formulas)
    if (point := counterexample(printed, derived, [exact(model, one) for one in model.domain])) is None:
        return part(
            None,
            basis="sampled",
            computed="no values were found at which it fails, and no proof",
            formulas=formulas,
        )
    used = (printed - derived).free_symbols
    place = listed({str(name): float(value) for name, value in point.items() if name in used})
    if not sides:
        return part(False, computed=f"no eigenvalue{f', as at {place}' if place else ''}", formulas=formulas)
    ways = {"difference": factored(printed - derived)}
    if ways["difference"].is_polynomial() and sympy.count_ops(ways["difference"]) <= _READABLE:
        ways["difference"] = _shortest(ways["difference"], sympy.expand(ways["difference"]))
    if derived != 0 and sympy.count_ops(ways["difference"]) > _SHORT:
        ways["ratio"] = factored(printed / derived)
    way = min(ways, key=lambda way: sympy.count_ops(ways[way]))
    for key, value in {"derived": _shortest(derived, factored(derived)), **ways}.items():
        if sympy.count_ops(value) <= (_LONGEST if key == way else _READABLE):
            with suppress(ValueError):  # such as the derivative of a corner
                formulas[key] = as_text(value)
    found = f"{sides[0]} {'minus' if way == 'difference' else 'over'} {sides[1]} = {formulas.get(way)}"
    # The size of the error matters to a fair reading, wherever the formulas have one.
    constants = {symbol(name): sympy.Rational(repr(value)) for name, value in model.constants.items()}
    values = [number_at(side, constants) for side in pair]
    sizes = [float(value) for value in values] if all(v.is_Number and v.is_finite for v in values) else None
    return part(
        False,
        computed=found if way in formulas else f"they differ, as at {place}",
        formulas=formulas,
        sizes=sizes,
    )


def _for_some(spec: Spec, model: Model, differences: dict[str, Any]) -> Part:
    """Seek constants that make every difference vanish at all states."""
    unknowns, states = [*map(symbol, spec["for_some"])], [*map(symbol, model.states)]

    def solutions(*equations: Any) -> list[dict[Any, Any]]:
        numerators = [sympy.numer(sympy.together(equation)) for equation in equations]
        if not all(numerator.is_polynomial(*states) for numerator in numerators):
            raise Undecided("the equations are not rational in the states")
        conditions = [c for n in numerators for c in sympy.Poly(n, *states).coeffs() if c != 0]
        if not all(condition.has(*unknowns) for condition in conditions):
            return []
        found: Any = within_budget(
            lambda: sympy.solve(conditions, unknowns, dict=True) if conditions else [{}]
        )
        if found is None:
            raise Undecided("solving for the constants takes too many steps")
        return found

    def stated(found: list[dict[Any, Any]]) -> str:
        return " or ".join(
            ", ".join(f"{k} = {as_text(v)}" for k, v in one.items()) or "nothing" for one in found
        )

    claimed = f"some constant {', '.join(spec['for_some'])} give the same equations"
    if found := solutions(*differences.values()):
        return Part(spec["label"], True, "symbolic", claimed, f"they need {stated(found)}")
    needs = (
        f"{state}' needs {stated(solutions(one)) or 'more than constants'}"
        for state, one in differences.items()
    )
    return Part(spec["label"], False, "symbolic", claimed, f"no constants do: {'; '.join(needs)}")
