"""What a `Derivation` asks for, in SymPy: one formula, one for each name, a list or a matrix."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import sympy

from hbvrep.analysis.equilibria import disease_free, endemic_formulas
from hbvrep.analysis.reproduction import formula
from hbvrep.claims.derivation import MATRICES
from hbvrep.claims.matrices import STEPS, inverse, mapped
from hbvrep.claims.part import Undecided
from hbvrep.claims.trial import Spec
from hbvrep.errors import InputError, unknown
from hbvrep.model.expression import Expr, Number
from hbvrep.model.model import Model
from hbvrep.model.parser import parse
from hbvrep.model.spelling import declared_as
from hbvrep.model.symbolic import symbol, to_sympy
from hbvrep.model.terms import gain_and_loss

_ZERO = Number(0.0)


def derive(model: Model, spec: Spec) -> Any:
    value = _DERIVATIONS[spec["derive"]](model, spec)
    if spec["by"] and spec["derive"] not in (*MATRICES, "sensitivity", "amplification"):
        value = mapped(lambda one: one.diff(*map(symbol, spec["by"])), value)
    value = mapped(substitution(model, spec), value)
    if spec["then"]:
        value = sympy.Matrix(value)
        if not value.is_square:
            raise InputError(f"'then' needs a square matrix, and this one is {value.rows} by {value.cols}")
    for step in spec["then"]:
        value = STEPS[step](value)
    states = model.infected if spec["derive"] in MATRICES[1:] else model.states
    for key in spec["entry"]:
        value = _entry(value, key, list(spec["by"] or states))
    return value


def substitution(model: Model, spec: Spec) -> Callable[[Any], Any]:
    """`at`, and then `about`, whose equilibrium is that of the model with `at` made."""
    at = {symbol(name): read(model, text) for name, text in spec["at"].items()}
    about = spec["about"] or ("disease-free" if spec["derive"] in MATRICES[1:] else None)
    state = _DERIVATIONS[about](model, spec) if about else {}
    resting = {symbol(name): value.xreplace(at) for name, value in state.items()}
    return lambda value: sympy.sympify(sympy.sympify(value.xreplace(at)).xreplace(resting))


def exact(model: Model, expr: Expr | None) -> Any:
    if expr is None:
        raise Undecided("no formula could be derived for this model")
    return to_sympy(model.inline(expr), model.settable)


def read(model: Model, text: str) -> Any:
    return exact(model, parse(text))


def by_state(model: Model, formulas: Mapping[str, Expr] | None) -> dict[str, Any]:
    return {state: exact(model, (formulas or {}).get(state)) for state in model.states}


def _entry(value: Any, key: str, states: list[str]) -> Any:
    rows = value.tolist() if isinstance(value, sympy.MatrixBase) else value
    if not isinstance(rows, list | dict):
        raise InputError("'entry' needs a list or a matrix")
    labels, found = (list(rows), list(rows.values())) if isinstance(rows, dict) else (states, rows)
    if key.isdecimal() and 0 < int(key) <= len(found):
        return found[int(key) - 1]
    if len(labels) != len(found) or (name := declared_as(key, labels)) is None:
        raise InputError(
            unknown("entry", key, [*(labels if len(labels) == len(found) else ()), f"1 to {len(found)}"])
        )
    return found[labels.index(name)]


def _of(model: Model, spec: Spec) -> Any:
    return mapped(partial(read, model), spec["of"])


def _rate(model: Model, spec: Spec) -> Any:
    rates = {"t": 1, **by_state(model, model.equations)}
    return mapped(
        lambda total: sum(total.diff(symbol(s)) * rate for s, rate in rates.items()), _of(model, spec)
    )


def _sensitivity(model: Model, spec: Spec) -> dict[str, Any]:
    value = _of(model, spec) if spec["of"] else exact(model, formula(model))
    wanted = spec["printed"] if isinstance(spec.get("printed"), dict) else spec["by"] or model.constants
    return {name: symbol(name) / value * value.diff(symbol(name)) for name in wanted}


def _hamiltonian(model: Model, spec: Spec) -> Any:
    rates = by_state(model, model.equations).values()
    flow = sum(symbol(name) * rate for name, rate in zip(spec["adjoints"], rates, strict=True))
    return flow + (-1 if spec["maximized"] else 1) * exact(model, model.objective or _ZERO)


def _adjoint(model: Model, spec: Spec) -> dict[str, Any]:
    """λ' = −∂H/∂state."""
    h = _hamiltonian(model, spec)
    return {name: -h.diff(symbol(state)) for name, state in zip(spec["adjoints"], model.states, strict=True)}


def _laws(model: Model, spec: Spec) -> dict[str, Any]:
    """The root of ∂H/∂control, before it is clipped to the bounds."""
    h, laws = _hamiltonian(model, spec), {}
    for name in spec["printed"] if isinstance(spec.get("printed"), dict) else model.controls:
        roots = sympy.solve(h.diff(symbol(name)), symbol(name), simplify=False, check=False)
        if len(roots) != 1:
            raise Undecided(f"∂H/∂{name} = 0 has {len(roots)} solutions, so there is no single law")
        laws[name] = roots[0]
    return laws


def _amplification(model: Model, spec: Spec) -> dict[str, Any]:
    from hbvrep.solvers.diffusion.schemes import fixed_step

    (step, spacing, wave), factor = map(symbol, spec["by"]), fixed_step(spec["scheme"]).factor
    ratios = {s: step * exact(model, model.diffusion.get(s, _ZERO)) / spacing**2 for s in model.states}
    axes = len(model.space.axes) if model.space else 0
    return {
        state: sympy.nsimplify(factor(step * exact(model, loss), ratios[state], wave, axes), rational=True)
        for state, loss in zip(model.states, gain_and_loss(model)[1], strict=True)
    }


def _slopes(model: Model, formulas: Mapping[str, Expr], states: list[str]) -> Any:
    column = sympy.Matrix([exact(model, formulas.get(state, _ZERO)) for state in states])
    return column.jacobian([*map(symbol, states)])


def _jacobian(model: Model, spec: Spec) -> Any:
    states = spec["by"] or list(model.states)
    if spec["of"]:
        return sympy.Matrix([_of(model, spec)]).jacobian([*map(symbol, states)])
    spreading = [exact(model, model.diffusion.get(state, _ZERO)) for state in states]
    return _slopes(model, model.equations, states) - read(model, spec["waves"] or "0") * sympy.diag(
        *spreading
    )


def _new_infections(model: Model, spec: Spec) -> Any:
    return _slopes(model, model.new_infections, spec["by"] or list(model.infected))


def _transfers(model: Model, spec: Spec) -> Any:
    return _new_infections(model, spec) - _slopes(model, model.equations, spec["by"] or list(model.infected))


_DERIVATIONS: dict[str, Callable[[Model, Spec], Any]] = {
    "r0": lambda model, _: exact(model, formula(model)),
    "disease-free": lambda model, _: by_state(model, disease_free(model)[1]),
    "endemic": lambda model, _: by_state(model, endemic_formulas(model)),
    "rate": _rate,
    "sensitivity": _sensitivity,
    "adjoint": _adjoint,
    "control-laws": _laws,
    **dict.fromkeys(["model", "equations"], lambda model, _: by_state(model, model.equations)),
    **dict.fromkeys(["formula", "derivative"], _of),
    "initial": lambda model, _: by_state(model, model.initial),
    "hamiltonian": _hamiltonian,
    "amplification": _amplification,
    "jacobian": _jacobian,
    "new-infections": _new_infections,
    "transfers": _transfers,
    "next-generation": lambda model, spec: _new_infections(model, spec) * inverse(_transfers(model, spec)),
}
