"""A model's ODEs and events as SBML Level 3: a species and a rate rule for each state."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import libsbml

from hbvrep.errors import ComputationError
from hbvrep.model.expression import Call, Chain, Expr, Name, Number, names
from hbvrep.model.model import Model
from hbvrep.model.numeric import initial_state, require_uniform
from hbvrep.model.parts import Event
from hbvrep.model.sbml.mathml import OPERATORS, RELATIONS, RENAMED
from hbvrep.model.spelling import latin

_NODES = {
    **{ours: f"FUNCTION_{theirs}" for theirs, ours in RENAMED.items()},
    **{ours: theirs for theirs, ours in OPERATORS.items()},
    **{ours: f"RELATIONAL_{theirs}" for theirs, ours in RELATIONS.items()},
    **{word: f"LOGICAL_{word}" for word in ("and", "or", "not")},
    "neg": "MINUS",
    "sqrt": "FUNCTION_ROOT",
}


def to_sbml(model: Model) -> str:
    """Controls are constants at their defaults. A spatial model gives its reactions alone."""
    start, events = initial_state(model), dict(_triggered(model))
    require_uniform(
        model, [model.inline(e) for event in events.values() for e in event.expressions().values()]
    )
    changed = dict.fromkeys(name for event in events.values() for name in event.set)
    counters = {name: 0.0 for name in changed if name not in model.settable}
    space = tuple(model.space.axes) if model.space else ()
    definitions = {
        n: e for n, e in model.definitions.items() if set(names(model.inline(e))).isdisjoint(space)
    }
    # No name of the model's can have a space, so those with one are free.
    ids = _identifiers([*model.states, *model.constants, *definitions, *counters, *events, "all people"])
    document = libsbml.SBMLDocument(3, 2)
    sbml = document.createModel()
    sbml.setName(model.name)
    compartment = _element(sbml.createCompartment(), ids["all people"], "population", True)
    compartment.setSize(1)
    for (state, rate), value in zip(model.equations.items(), start, strict=True):
        species = _element(sbml.createSpecies(), ids[state], state, False)
        species.setCompartment(compartment.getId())
        species.setInitialAmount(float(value))
        species.setHasOnlySubstanceUnits(True)
        species.setBoundaryCondition(False)
        _rule(sbml.createRateRule(), ids[state], _math(rate, ids))
    for name, value in (model.constants | counters).items():
        _element(sbml.createParameter(), ids[name], name, name not in changed).setValue(value)
    for name, expr in definitions.items():
        _element(sbml.createParameter(), ids[name], name, False)
        _rule(sbml.createAssignmentRule(), ids[name], _math(expr, ids))
    for name, event in events.items():
        _event(sbml.createEvent(), ids[name], event, ids)
    document.checkConsistency()
    for problem in map(document.getError, range(document.getNumErrors())):
        if problem.getSeverity() >= libsbml.LIBSBML_SEV_ERROR:
            raise ComputationError(f"the SBML is not valid: {problem.getMessage().strip()}")
    return libsbml.writeSBMLToString(document)


def _triggered(model: Model) -> Iterator[tuple[str, Event]]:
    """SBML has only conditions: so an event for each first time, which counts its own repeats."""
    for name, event in model.events.items():
        if event.when:
            yield f"event {name}", event
        firsts = sorted({model.value(first) for first in event.at})
        for i, first in enumerate(firsts, 1):
            own, changes = f"{name} {i}" if firsts[1:] else name, dict(event.set)
            time: Expr = Number(first)
            if event.every:
                count = Name(f"count of {own}")
                time = Chain("+", (time, Chain("*", (Number(model.value(event.every)), count))))
                changes[count.name] = Chain("+", (count, Number(1.0)))
            when = Call(">=", (Name("t"), time))
            yield f"event {own}", replace(event, set=changes, at=(), every=None, when=when, at_start=True)


def _event(element: Any, identifier: str, event: Event, ids: dict[str, str]) -> None:
    element.setId(identifier)
    element.setUseValuesFromTriggerTime(event.simultaneous)
    trigger = element.createTrigger()
    trigger.setInitialValue(not event.at_start)
    trigger.setPersistent(True)
    trigger.setMath(event.when and _math(event.when, ids))
    for name, value in event.set.items():
        _rule(element.createEventAssignment(), ids[name], _math(value, ids))


def _identifiers(names: list[str]) -> dict[str, str]:
    """SBML ids are ASCII, and libSBML keeps `time` for itself."""
    ids: dict[str, str] = {}
    for name in dict.fromkeys(names):
        identifier = re.sub(r"[^A-Za-z0-9_]", "_", latin(name))
        while identifier in (*ids.values(), "time"):
            identifier += "_"
        ids[name] = identifier
    return ids


def _element(element: Any, identifier: str, name: str, constant: bool) -> Any:
    element.setId(identifier)
    element.setName(name)
    element.setConstant(constant)
    return element


def _rule(rule: Any, variable: str, math: Any) -> None:
    rule.setVariable(variable)
    rule.setMath(math)


def _math(expr: Expr, ids: dict[str, str]) -> Any:
    def node(kind: str, *children: Any) -> Any:
        made = libsbml.ASTNode(getattr(libsbml, f"AST_{kind.upper()}"))
        for child in children:
            made.addChild(child)
        return made

    if isinstance(expr, Number):
        leaf = node("REAL")
        leaf.setValue(expr.value)
        return leaf
    if isinstance(expr, Name):
        leaf = node("NAME" if expr.name in ids else "NAME_TIME" if expr.name == "t" else "CONSTANT_PI")
        if expr.name in (*ids, "t"):
            leaf.setName(ids.get(expr.name, "time"))
        return leaf
    first, *rest = (_math(argument, ids) for argument in expr.arguments)
    if isinstance(expr, Call):
        degree = [_math(Number(2.0), ids)] if expr.function == "sqrt" else []
        return node(_NODES.get(expr.function, f"FUNCTION_{expr.function}"), *degree, first, *rest)
    for symbol, argument in zip(expr.operators, rest, strict=True):
        first = node(_NODES[symbol], first, argument)
    return first
