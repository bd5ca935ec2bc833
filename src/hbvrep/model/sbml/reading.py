"""Opening an SBML file: what is refused before libSBML sees it, and what is refused by name afterwards."""

import re
from pathlib import Path
from typing import Any
from xml.parsers import expat

import libsbml

from hbvrep import limits
from hbvrep.errors import InputError
from hbvrep.model.document import decode, read_bytes

_PACKAGE = re.compile(r"http://www\.sbml\.org/sbml/level3/version\d+/(\w+)/version\d+")
_NO_MATHEMATICS = ("layout", "render", "groups")
# libSBML's numbers for faults in units, ontology terms, annotations and notes, on which no course depends.
_HARMLESS = (
    range(10307, 10314),
    range(10401, 10600),
    range(10701, 10900),
    range(20401, 20500),
    range(99401, 99500),
)


def read_sbml(path: Path) -> Any:
    """libSBML's document, which holds a model that is free of errors."""
    text = decode(read_bytes(path, limits.SBML_BYTES)).lstrip("\ufeff")
    # The text is decoded, so whatever encoding it declares no longer holds.
    body = re.sub(r"^\s*<\?xml\s[^>]*\?>", lambda found: "\n" * found[0].count("\n"), text)
    _screen(path, body)
    document = libsbml.readSBMLFromString(f'<?xml version="1.0" encoding="UTF-8"?>{body}')
    if document.getLevel() == 1:
        raise InputError(f"{path}: SBML Level 1 is not supported; convert the file to Level 2 or 3")
    for error in map(document.getError, range(document.getNumErrors())):
        if _matters(error):
            detail = error.getMessage().strip().splitlines()[-1].strip()
            cause = error.getShortMessage() if detail.startswith("Reference") else detail
            raise InputError(f"{path}:{error.getLine()}: not valid SBML: {cause}")
    if document.getModel() is None:
        raise InputError(f"{path}: the file holds no model")
    return document


def _matters(error: Any) -> bool:
    package = re.search(r"(?i)package '?([a-z]+)", error.getMessage())
    return (
        error.getSeverity() >= libsbml.LIBSBML_SEV_ERROR
        and not any(error.getErrorId() in numbers for numbers in _HARMLESS)
        and {error.getPackage(), package and package[1]}.isdisjoint(_NO_MATHEMATICS)
    )


def _screen(path: Path, text: str) -> None:
    """libSBML expands entities and recurses without a limit, so a streaming parser looks first."""
    parser = expat.ParserCreate(namespace_separator=" ")
    children, count = [0], 0

    def refuse(cause: str) -> None:
        raise InputError(f"{path}:{parser.CurrentLineNumber}: {cause}")

    def start(name: str, _: object) -> None:
        nonlocal count
        space, _, tag = name.rpartition(" ")
        if not count and tag != "sbml":
            refuse(f"this is no SBML file: it starts with <{tag}>, not <sbml>")
        count, children[-1] = count + 1, children[-1] + 1
        if len(children) > limits.SBML_DEPTH:
            refuse(f"the file is nested past the limit of {limits.SBML_DEPTH} levels")
        if count > limits.SBML_ELEMENTS:
            refuse(f"the file is past the limit of {limits.SBML_ELEMENTS} elements")
        if space.endswith("MathML") and children[-1] > limits.EXPRESSION_TOKENS:
            refuse(f"the expression is past the limit of {limits.EXPRESSION_TOKENS} symbols")
        if (package := _PACKAGE.fullmatch(space)) and package[1] not in _NO_MATHEMATICS:
            refuse(f"the SBML package {package[1]!r} is not supported")
        children.append(0)

    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: children.pop()
    parser.StartDoctypeDeclHandler = lambda *_: refuse("a DOCTYPE, and the entities in it, are not allowed")
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise InputError(f"{path}:{error.lineno}: not valid XML: {expat.ErrorString(error.code)}") from None
