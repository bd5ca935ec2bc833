"""A model as a file for a person to read and edit."""

import io
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap

from hbvrep.model.model import Model
from hbvrep.model.schema import ModelFile


def to_yaml(model: Model, labels: Mapping[str, str], remarks: Sequence[str]) -> str:
    """`remarks` head the file, and a name's label follows it, as comments."""
    data, yaml, text = model.to_dict(), YAML(), io.StringIO()
    yaml.width = 1_000_000
    text.writelines(f"# {_one_line(remark)}\n" for remark in remarks)
    for key in (key for key in ModelFile.model_fields if key in data):
        section = data[key] if key == "name" else _plain(data[key])
        if key in ("parameters", "definitions", "equations", "events"):
            section = CommentedMap(section)
            for name in section:
                if (label := _one_line(labels.get(name, ""))) not in ("", name):
                    section.yaml_add_eol_comment(f"# {label}", name, column=0)
        text.write("\n")
        yaml.dump({key: section}, text)
    return text.getvalue()


def _plain(value: Any) -> Any:
    """Numbers without quotes or idle zeros, and a list of one without brackets."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value] if value[1:] else _plain(value[0])
    if isinstance(value, str) and value.lstrip("-")[:1].isdigit():
        with suppress(ValueError):
            value = float(value)
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value


def _one_line(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())
