"""A model's ODEs as SBML Level 3: a species and a rate rule for each state."""

import re
from typing import Any

from hbvrep.errors import ComputationError, InputError
from hbvrep.model.expression import Call, Expr, Name, Number
from hbvrep.model.model import Model
from hbvrep.model.numeric import initial_state
from hbvrep.model.spelling import latin

_NODES = {"+": "PLUS", "-": "MINUS", "*": "TIMES", "/": "DIVIDE", "neg": "MINUS", "pow": "POWER"}
_FUNCTIONS = {"log": "LN", "sqrt": "ROOT"}


def to_sbml(model: Model) -> str:
    """Controls are constants at their defaults. A spatial model gives its reactions alone."""
    try:
        import libsbml
    except ImportError:
        raise InputError("SBML export needs the extra `sbml`: pip install python-libsbml") from None
    start = initial_state(model)
    ids = _identifiers([*model.states, *model.constants, *model.definitions, "all people"])
    document = libsbml.SBMLDocument(3, 2)
    sbml = document.createModel()
    sbml.setName(model.name)
    # No name of the model's can have a space, so this one is free.
    compartment = _element(sbml.createCompartment(), ids["all people"], "population", True)
    compartment.setSize(1)
    for (state, rate), value in zip(model.equations.items(), start, strict=True):
        species = _element(sbml.createSpecies(), ids[state], state, False)
        species.setCompartment(compartment.getId())
        species.setInitialAmount(float(value))
        species.setHasOnlySubstanceUnits(True)
        species.setBoundaryCondition(False)
        _rule(sbml.createRateRule(), ids[state], _math(libsbml, rate, ids))
    for name, value in model.constants.items():
        _element(sbml.createParameter(), ids[name], name, True).setValue(value)
    for name, expr in model.pruned().definitions.items():
        _element(sbml.createParameter(), ids[name], name, False)
        _rule(sbml.createAssignmentRule(), ids[name], _math(libsbml, expr, ids))
    document.checkConsistency()
    for problem in map(document.getError, range(document.getNumErrors())):
        if problem.getSeverity() >= libsbml.LIBSBML_SEV_ERROR:
            raise ComputationError(f"the SBML is not valid: {problem.getMessage().strip()}")
    return libsbml.writeSBMLToString(document)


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


def _math(libsbml: Any, expr: Expr, ids: dict[str, str]) -> Any:
    def node(kind: str, *children: Any) -> Any:
        made = libsbml.ASTNode(getattr(libsbml, f"AST_{kind}"))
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
    first, *rest = (_math(libsbml, argument, ids) for argument in expr.arguments)
    if isinstance(expr, Call):
        function = f"FUNCTION_{_FUNCTIONS.get(expr.function, expr.function.upper())}"
        degree = [_math(libsbml, Number(2.0), ids)] if expr.function == "sqrt" else []
        return node(_NODES.get(expr.function, function), *degree, first, *rest)
    for symbol, argument in zip(expr.operators, rest, strict=True):
        first = node(_NODES[symbol], first, argument)
    return first
