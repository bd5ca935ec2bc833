"""Printed formulas against derived ones, in exact arithmetic. One that fails shows how the two differ."""

from typing import Any

import sympy

from hbvrep.claims.algebra import differs_from_zero, factored, is_zero, number_at
from hbvrep.claims.derive import DERIVATIONS, Sides, exact, rates
from hbvrep.claims.part import Part
from hbvrep.claims.trial import Spec, Trial
from hbvrep.errors import ComputationError
from hbvrep.model.expression import to_text
from hbvrep.model.model import Model
from hbvrep.model.parser import parse
from hbvrep.model.symbolic import from_sympy, symbol, within_budget

# In operations: a difference that needs no ratio beside it, and a formula that is still worth showing.
_SHORT, _READABLE = 20, 120


def check_identity(spec: Spec, trial: Trial) -> list[Part]:
    model = trial.setup.model(spec["model"], trial.reading)
    if spec["same_as"]:
        other = trial.setup.model(spec["same_as"], trial.reading)
        texts = {state: to_text(rate) for state, rate in other.equations.items()}
        printed = rates(other)
    else:
        texts = spec["printed"] if isinstance(spec["printed"], dict) else {"": spec["printed"]}
        printed = {name: exact(model, parse(text)) for name, text in texts.items()}
    derived = DERIVATIONS[spec["derive"]](model, spec)
    at = {symbol(name): exact(model, parse(text)) for name, text in spec["at"].items()}
    pairs = {
        name: (printed[name].xreplace(at), derived[name].xreplace(at)) for name in spec["only"] or printed
    }
    if spec["for_some"]:
        return [_for_some(spec, model, {name: left - right for name, (left, right) in pairs.items()})]
    prime = "'" if spec["derive"] in ("adjoint", "model") else ""
    sides = ("uncontrolled", "controlled") if spec["same_as"] and model.controls else ("printed", "derived")
    return [
        _part(
            ", ".join(filter(None, [name and name + prime, spec["label"]])), texts[name], pair, sides, model
        )
        for name, pair in pairs.items()
    ]


def _text(value: Any) -> str:
    return to_text(from_sympy(value))


def _shortest(*forms: Any) -> Any:
    return min(forms, key=sympy.count_ops)


def _part(label: str, text: str, pair: tuple[Any, Any], sides: tuple[str, str], model: Model) -> Part:
    printed, derived = pair
    if not differs_from_zero(printed - derived):
        proved = is_zero(printed - derived)
        found = "identical" if proved else "equal at three arbitrary points, but not shown identical"
        return Part(
            label,
            True,
            "symbolic" if proved else "sampled",
            text,
            found,
            sides=sides,
            formulas={"printed": text},
        )
    ways = {"difference": factored(printed - derived)}
    if ways["difference"].is_polynomial():
        ways["difference"] = _shortest(ways["difference"], sympy.expand(ways["difference"]))
    if derived != 0 and sympy.count_ops(ways["difference"]) > _SHORT:
        ways["ratio"] = factored(printed) / factored(derived)
    way = min(ways, key=lambda way: sympy.count_ops(ways[way]))
    shown = {"derived": _shortest(derived, factored(derived)), **ways}
    formulas = {key: _text(v) for key, v in shown.items() if key == way or sympy.count_ops(v) <= _READABLE}
    found = f"{sides[0]} {'minus' if way == 'difference' else 'over'} {sides[1]} = {formulas[way]}"
    # The size of the error matters to a fair reading, wherever the formulas have one.
    values = [number_at(side, {symbol(name): v for name, v in model.constants.items()}) for side in pair]
    sizes = [float(value) for value in values] if all(v.is_Number and v.is_finite for v in values) else None
    return Part(
        label,
        False,
        "symbolic",
        text,
        found,
        sides=sides,
        formulas={"printed": text, **formulas},
        sizes=sizes,
    )


def _for_some(spec: Spec, model: Model, differences: Sides) -> Part:
    """Seek constants that make every difference vanish at all states."""
    unknowns, states = [*map(symbol, spec["for_some"])], [*map(symbol, model.states)]

    def solutions(*equations: Any) -> list[dict[Any, Any]]:
        numerators = (sympy.numer(sympy.together(equation)) for equation in equations)
        conditions = [c for n in numerators for c in sympy.Poly(n, *states).coeffs() if c != 0]
        if not all(condition.has(*unknowns) for condition in conditions):
            return []
        found: Any = within_budget(
            lambda: sympy.solve(conditions, unknowns, dict=True) if conditions else [{}]
        )
        if found is None:
            raise ComputationError("solving for the constants takes too long")
        return found

    def stated(found: list[dict[Any, Any]]) -> str:
        return " or ".join(
            ", ".join(f"{k} = {_text(v)}" for k, v in one.items()) or "nothing" for one in found
        )

    claimed = f"some constant {', '.join(spec['for_some'])} give the same equations"
    if found := solutions(*differences.values()):
        return Part(spec["label"], True, "symbolic", claimed, f"they need {stated(found)}")
    needs = (
        f"{state}' needs {stated(solutions(one)) or 'more than constants'}"
        for state, one in differences.items()
    )
    return Part(spec["label"], False, "symbolic", claimed, f"no constants do: {'; '.join(needs)}")
