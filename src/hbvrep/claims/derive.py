"""The derived side of each identity, as SymPy expressions under the labels of the printed side."""

from collections.abc import Callable
from typing import Any

import sympy

from hbvrep.analysis.equilibria import disease_free, endemic_formulas
from hbvrep.analysis.reproduction import formula
from hbvrep.claims.trial import Spec
from hbvrep.errors import ComputationError
from hbvrep.model.expression import Expr
from hbvrep.model.model import Model
from hbvrep.model.parser import parse
from hbvrep.model.symbolic import symbol, to_sympy

Sides = dict[str, Any]


def exact(model: Model, expr: Expr | None) -> Any:
    if expr is None:
        raise ComputationError("no formula could be derived for this model; test a number instead")
    return to_sympy(model.inline(expr), model.settable)


def rates(model: Model) -> Sides:
    return {state: exact(model, rate) for state, rate in model.equations.items()}


def _state(model: Model, formulas: dict[str, Expr] | None) -> Sides:
    return {state: exact(model, (formulas or {}).get(state)) for state in model.states}


def _rate(model: Model, spec: Spec) -> Sides:
    total = exact(model, parse(spec["of"]))
    return {
        "": total.diff(symbol("t")) + sum(total.diff(symbol(s)) * rate for s, rate in rates(model).items())
    }


def _sensitivity(model: Model, spec: Spec) -> Sides:
    value = exact(model, parse(spec["of"]) if spec["of"] else formula(model))
    return {name: symbol(name) / value * value.diff(symbol(name)) for name in spec["printed"]}


def _hamiltonian(model: Model, spec: Spec) -> Any:
    flow = sum(
        symbol(name) * rate for name, rate in zip(spec["adjoints"], rates(model).values(), strict=True)
    )
    return flow + (-1 if spec["maximized"] else 1) * exact(model, model.objective)


def _adjoint(model: Model, spec: Spec) -> Sides:
    """λ' = −∂H/∂state."""
    h = _hamiltonian(model, spec)
    return {name: -h.diff(symbol(state)) for name, state in zip(spec["adjoints"], model.states, strict=True)}


def _laws(model: Model, spec: Spec) -> Sides:
    """The root of ∂H/∂control, before it is clipped to the bounds."""
    h, laws = _hamiltonian(model, spec), {}
    for name in spec["printed"]:
        roots = sympy.solve(h.diff(symbol(name)), symbol(name), simplify=False, check=False)
        if len(roots) != 1:
            raise ComputationError(f"∂H/∂{name} = 0 has {len(roots)} solutions, so there is no single law")
        laws[name] = roots[0]
    return laws


DERIVATIONS: dict[str, Callable[[Model, Spec], Sides]] = {
    "r0": lambda model, _: {"": exact(model, formula(model))},
    "disease-free": lambda model, _: _state(model, disease_free(model)[1]),
    "endemic": lambda model, _: _state(model, endemic_formulas(model)),
    "rate": _rate,
    "sensitivity": _sensitivity,
    "adjoint": _adjoint,
    "control-laws": _laws,
    "model": lambda model, _: rates(model),
}
