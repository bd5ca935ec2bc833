"""Loading a model file: what it extends, and what its names mean."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

from hbvrep import limits
from hbvrep.errors import InputError, unknown
from hbvrep.model.consistency import check_expressions, check_sections
from hbvrep.model.document import Document, Key, located, read_document
from hbvrep.model.expression import Expr, Name, evaluate, names, substitute
from hbvrep.model.guards import check_constants
from hbvrep.model.model import COSTS, RESULT_NAMES, Model
from hbvrep.model.parser import parse, parse_condition
from hbvrep.model.parts import Constraint, Control, Event, Reader, Space
from hbvrep.model.schema import ModelFile
from hbvrep.model.spelling import bare, declared_as
from hbvrep.model.unsupported import unsupported
from hbvrep.model.validation import validate


def load_model(source: str | Path | Mapping[str, Any]) -> Model:
    """Read a model from a model file, an SBML file (.xml or .sbml), or a mapping with a model file's keys.

    Raises `InputError`, which names the file, the line and the cause.
    """
    if isinstance(source, Mapping):
        return _Builder(_extended(Document(dict(source)), Path("model"), ()), "model").build()
    path = Path(source)
    return _Builder(_extended(_read(path), path, ()), path.stem).build()


def is_sbml(path: Path) -> bool:
    return path.suffix.lower() in (".xml", ".sbml")


def _read(path: Path) -> Document:
    if not is_sbml(path):
        return read_document(path)
    from hbvrep.model.sbml.convert import from_sbml

    return from_sbml(path).document


def bind(expr: Expr, known: Collection[str]) -> Expr:
    """`expr` with each name spelled as it is in `known`. Any other name is an error."""
    spellings = {}
    for name in names(expr):
        if (meant := declared_as(name, [*known, "pi"])) is None:
            if why := unsupported(name):
                raise InputError(f"unknown symbol {name!r}; {why}")
            cuts = ((name[:i], name[i:]) for i in range(1, len(name)))
            if pair := next((cut for cut in cuts if cut[0] in known and cut[1] in known), None):
                raise InputError(f"unknown symbol {name!r}. Is a '*' missing, as in {'*'.join(pair)}?")
            raise InputError(unknown("symbol", name, known))
        spellings[name] = Name(meant)
    return substitute(expr, spellings)


def _extended(document: Document, path: Path, seen: tuple[Path, ...]) -> Document:
    parent = document.data.get("extends") if isinstance(document.data, dict) else None
    if not isinstance(parent, str):
        return document
    base_path, seen = path.parent / parent, (*seen, path.resolve())
    if "\0" in parent or not base_path.is_file():
        raise document.error(
            ("extends",), unknown("file", parent, [p.name for p in path.parent.glob("*.y*ml")])
        )
    if base_path.resolve() in seen or len(seen) > limits.EXTENDS_DEPTH:
        chain = " -> ".join(file.name for file in (*seen, base_path))
        raise document.error(
            ("extends",), f"circular, or past the limit of {limits.EXTENDS_DEPTH} files: {chain}"
        )
    base = _extended(_read(base_path), base_path, seen)
    return Document(_merged(base.data, {"name": None, **document.data}), base.places | document.places)


def _merged(base: Any, changes: Any) -> Any:
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    merged = dict(base)
    for given, value in changes.items():
        key = declared_as(given, base) or given
        if value is None and key in base:
            del merged[key]
        else:
            merged[key] = _merged(base.get(key), value)
    return merged


class _Builder:
    def __init__(self, document: Document, name: str) -> None:
        self.document = document
        self.file = validate(document, ModelFile)
        self.name = self.file.name or name
        space = self.file.space
        self.axes = () if space is None else ("x",) if space.y is None else ("x", "y")
        self.declared: dict[str, str] = {}
        # Keys are normalized on the way in, and errors must still find their lines.
        for key, place in list(document.places.items()):
            if len(key) == 2 and isinstance(key[1], str):
                document.places.setdefault((key[0], bare(key[1])), place)

    def build(self) -> Model:
        file = self.file
        self.declare()
        named = self.expressions("parameters") | self.expressions("definitions")
        numbers = [
            name
            for name in file.parameters
            if not set(names(named[name])) & {*self.declared, "t", *self.axes}
        ]
        with located(self.document, "space"):
            space = Space(file.space.x, file.space.step, file.space.y) if file.space else None
        sections: dict[str, Any] = {
            key: self.by_state(key)
            for key in ("equations", "initial", "new_infections", "disease_free", "diffusion")
        }
        sections |= {key: self.expression((key,), text) for key in COSTS if (text := getattr(file, key))}
        model = Model(
            name=self.name,
            end=file.time.end,
            parameters={name: self.number(name, named.pop(name)) for name in numbers},
            definitions=self.ordered(named),
            infected=tuple(
                dict.fromkeys(self.state(("infected", i), name) for i, name in enumerate(file.infected))
            ),
            controls={
                name: Control(c.min, c.max, min(max(0.0, c.min), c.max) if c.default is None else c.default)
                for name, c in file.controls.items()
            },
            domain=tuple(self.expression(("domain", i), text) for i, text in enumerate(file.domain)),
            events={name: self.event(name, numbers) for name in file.events},
            constraints={
                name: Constraint.from_dict(dict(section), self.reader("constraints", name))
                for name, section in file.constraints.items()
            },
            space=space,
            **sections,
        )
        with located(self.document, "time", "step"):
            model = replace(model, step=file.time.step)
        check_sections(model, self.document)
        check_expressions(model, self.document, self.declared)
        return model

    def declare(self) -> None:
        for section in ("parameters", "definitions", "controls", "equations"):
            if section in self.document.data:
                self.refuse_repeats(section)
            for name in getattr(self.file, section):
                reserved = ("t", *self.axes, *(RESULT_NAMES if section in ("controls", "equations") else ()))
                if name in reserved:
                    raise self.document.error(
                        (section, name), f"the name {name!r} is reserved; choose another"
                    )
                if name in self.declared:
                    raise self.document.error(
                        (section, name), f"{name!r} is already in {self.declared[name]}"
                    )
                self.declared[name] = section

    def refuse_repeats(self, section: str) -> None:
        """Two keys that differ in the file can be one name, such as the micro sign and Greek mu."""
        seen = set()
        for given in self.document.data.get(section) or ():
            if bare(given) in seen:
                raise self.document.error(
                    (section, given), f"the key {given!r} is repeated in another spelling"
                )
            seen.add(bare(given))

    def expression(self, key: Key, text: str) -> Expr:
        read = parse_condition if key[0] == "domain" or key[2:] == ("when",) else parse
        with located(self.document, *key):
            return bind(read(text), [*self.declared, "t", *self.axes])

    def reader(self, *section: str) -> Reader:
        return lambda key, text: self.expression((*section, *key), text)

    def event(self, name: str, parameters: list[str]) -> Event:
        event = Event.from_dict(dict(self.file.events[name]), self.reader("events", name))
        targets, changes = [*self.file.equations, *parameters], {}
        for given, value in event.set.items():
            with located(self.document, "events", name, "set", given):
                if (target := declared_as(given, targets)) is None:
                    if declared_as(given, self.declared):
                        raise InputError(
                            f"an event sets states, and parameters that are numbers; {given!r} is neither"
                        )
                    raise InputError(unknown("state or parameter", given, targets))
                if target in changes:
                    raise InputError(f"the key {given!r} is repeated in another spelling")
            changes[target] = value
        return replace(event, set=changes)

    def expressions(self, section: str) -> dict[str, Expr]:
        return {
            name: self.expression((section, name), text) for name, text in getattr(self.file, section).items()
        }

    def number(self, name: str, expr: Expr) -> float:
        with located(self.document, "parameters", name):
            check_constants(expr, {"pi": evaluate(Name("pi"), {})})
        return evaluate(expr, {})

    def state(self, key: Key, name: str) -> str:
        if (state := declared_as(name, self.file.equations)) is None:
            raise self.document.error(key, unknown("state", name, self.file.equations))
        return state

    def by_state(self, section: str) -> dict[str, Expr]:
        self.refuse_repeats(section)
        found = {self.state((section, name), name): expr for name, expr in self.expressions(section).items()}
        return {state: found[state] for state in self.file.equations if state in found}

    def ordered(self, definitions: dict[str, Expr]) -> dict[str, Expr]:
        uses = {name: [used for used in names(e) if used in definitions] for name, e in definitions.items()}
        try:
            return {name: definitions[name] for name in TopologicalSorter(uses).static_order()}
        except CycleError as error:
            cycle = error.args[1][::-1]
            key = (self.declared[cycle[0]], cycle[0])
            raise self.document.error(key, f"circular definitions: {' -> '.join(cycle)}") from None
