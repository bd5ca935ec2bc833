"""Reading YAML as people save it, with the line of every value.

Scalars stay text, so `1e-3`, `no` and `0.200` reach the schema just as they were written.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml
from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import Node

from hbvrep import limits
from hbvrep.errors import InputError
from hbvrep.model.parts import Key as Key

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000\x0c]")
_INVISIBLE = re.compile("[\ufeff\u200b\u2060\x1a]")
# Tabs, tags, directives, unusual line breaks, and `?` or `:` at the edge of a word: YAML 1.1 and 1.2 differ on them.
_READ_DIFFERENTLY = re.compile(r"[\t\x85\u2028\u2029]|(?:^|[\s,\[{])[!%?:]|:[,\[\]{}]|[&*][\w-]+:")
_STANDARD_TAG = re.compile(r"tag:yaml\.org,2002:(str|int|float|bool|null|map|seq|merge|timestamp|value)")


@dataclass
class Document:
    """Plain data, and the `file:line` of each key in it."""

    data: Any = None
    places: dict[Key, str] = field(default_factory=dict)

    def error(self, key: Key, cause: object) -> InputError:
        nearest = next((key[:n] for n in range(len(key), -1, -1) if key[:n] in self.places), None)
        parts = ["" if nearest is None else self.places[nearest], ".".join(map(str, key)), str(cause)]
        return InputError(": ".join(part for part in parts if part))


@contextmanager
def located(document: Document, *key: str | int) -> Iterator[None]:
    """Give an `InputError` from the block the file and line of `key`."""
    try:
        yield
    except InputError as error:
        raise document.error(key, error) from None


def read_document(path: Path) -> Document:
    text = decode(read_bytes(path, limits.FILE_BYTES))
    text = _SPACES.sub(" ", _INVISIBLE.sub("", text)).replace("\r\n", "\n").replace("\r", "\n")
    if deep := re.search(rf"(?:[\[{{]\s*){{{limits.YAML_DEPTH + 1}}}", text):
        line = text.count("\n", 0, deep.start()) + 1
        raise InputError(f"{path}:{line}: the file is nested past the limit of {limits.YAML_DEPTH} levels")
    try:
        root = _compose(text)
    except MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        began = f" ({error.context}, from line {error.context_mark.line + 1})" if error.context_mark else ""
        tabs = "; indent with spaces, not tabs" if re.search(r"(?m)^ *\t", text) else ""
        raise InputError(f"{path}:{mark.line + 1}: not valid YAML: {error.problem}{began}{tabs}") from None
    except YAMLError as error:
        line = text.expandtabs().count("\n", 0, getattr(error, "position", 0)) + 1
        raise InputError(f"{path}:{line}: not valid YAML: {str(error).splitlines()[0]}") from None
    except RecursionError:
        raise InputError(f"{path}: the file is nested past the limit of {limits.YAML_DEPTH} levels") from None
    reader = _Reader(path)
    reader.document.data = {} if root is None else reader.convert(root, ())
    return reader.document


class _FastComposer(yaml.composer.Composer, yaml.resolver.Resolver):
    """libyaml parses ten times as fast. The nodes are built in Python, where deep nesting cannot crash."""

    def __init__(self, text: str) -> None:
        yaml.composer.Composer.__init__(self)
        yaml.resolver.Resolver.__init__(self)
        parser = yaml.CSafeLoader(text)
        self.check_event, self.get_event, self.peek_event = (
            parser.check_event,
            parser.get_event,
            parser.peek_event,
        )


def _compose(text: str) -> Node | None:
    """YAML forbids tabs, but editors insert them. They get the usual width at which the lines fit together."""
    if not _READ_DIFFERENTLY.search(text):
        with suppress(AttributeError, yaml.YAMLError):  # PyYAML may lack libyaml, and ruamel words the errors
            return _FastComposer(text).get_single_node()
    for width in (8, 4) if "\t" in text else ():
        with suppress(MarkedYAMLError):
            return YAML(typ="safe", pure=True).compose(text.expandtabs(width))
    return YAML(typ="safe", pure=True).compose(text.expandtabs(2))


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            raw = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot read the file: {error.strerror}") from None
    if len(raw) > limit:
        raise InputError(f"{path}: the file is past the limit of {limit} bytes")
    return raw


def decode(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return raw.decode(encoding, "replace")
    if 0 in raw[:2]:
        return raw.decode("utf-16-be" if raw[0] == 0 else "utf-16-le", "replace")
    return "".join(map(_decode_line, raw.splitlines(keepends=True)))


def _decode_line(line: bytes) -> str:
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        # A legacy code page can't be identified. They all agree on ASCII, which is all that the
        # arithmetic needs, so the guess can only touch comments and the look of a name.
        return line.decode("cp1252", "replace")


class _Reader:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.document = Document(places={(): f"{path}:1"})
        self.count = 0

    def place(self, node: Node) -> str:
        return f"{self.path}:{node.start_mark.line + 1}"

    def refuse(self, node: Node, cause: str) -> InputError:
        return InputError(f"{self.place(node)}: {cause}")

    def convert(self, node: Any, key: Key, depth: int = 0) -> Any:
        self.count += 1
        if self.count > limits.YAML_VALUES:
            raise self.refuse(
                node, f"aliases and all, the file is past the limit of {limits.YAML_VALUES} values"
            )
        if depth > limits.YAML_DEPTH:
            raise self.refuse(node, f"the file is nested past the limit of {limits.YAML_DEPTH} levels")
        if not _STANDARD_TAG.fullmatch(str(node.tag)):
            raise self.refuse(node, f"the YAML tag {node.tag} is not allowed")
        if node.id == "scalar":
            return None if str(node.tag).endswith(":null") else node.value.strip()
        if node.id == "mapping":
            return self.mapping(node, key, depth + 1)
        self.document.places.update({(*key, i): self.place(item) for i, item in enumerate(node.value)})
        return [self.convert(item, (*key, i), depth + 1) for i, item in enumerate(node.value)]

    def mapping(self, node: Any, key: Key, depth: int) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        previous = None
        for name_node, value in node.value:
            if name_node.id != "scalar":
                raise self.refuse(name_node, "a key must be a name; put an expression with braces in quotes")
            name = name_node.value.strip()
            if node.flow_style and isinstance(previous, str) and value.value == "":
                self.refuse_split_value(name_node, previous)
            if name == "<<":
                bases = self.convert(value, key, depth)
                for base in bases if isinstance(bases, list) else [bases]:
                    if not isinstance(base, dict):
                        raise self.refuse(name_node, "'<<' merges mappings only")
                    merged = base | merged
                continue
            if name in own:
                first = self.document.places[*key, name].rpartition(":")[2]
                raise self.refuse(name_node, f"the key {name!r} is repeated (duplicate of line {first})")
            self.document.places[*key, name] = self.place(name_node)
            own[name] = previous = self.convert(value, (*key, name), depth)
        return merged | own

    def refuse_split_value(self, node: Any, previous: str) -> None:
        """Inside braces, YAML ends a value at any comma and takes the rest for a key."""
        if previous.count("(") > previous.count(")"):
            raise self.refuse(
                node, f"the comma after {previous!r} ends the value; put the expression in quotes"
            )
        if previous[-1:].isdigit() and node.value[:1].isdigit():
            raise self.refuse(
                node, f"'{previous},{node.value}' has a decimal comma; write {previous}.{node.value}"
            )
