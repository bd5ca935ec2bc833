"""Fingerprints of data and of code. A job reruns exactly when the fingerprint of what it uses changes."""

import re
from functools import cache
from importlib import metadata
from pathlib import Path

from hbvrep.files import PACKAGE, digest

_OURS = re.compile(r"^\s*(?:from|import) (hbvrep[\w.]*)(?: import ([\w, ]+))?", re.MULTILINE)
_LIBRARIES = re.compile(
    r"^\s*(?:from|import) (casadi|matplotlib|numba|numpy|pandas|scipy|sympy|xarray)\b", re.MULTILINE
)


def imported_by(code: str) -> list[str]:
    """The modules of this package, and the numerical libraries, that `code` imports."""
    found = _LIBRARIES.findall(code)
    for module, names in _OURS.findall(code):
        # `from package import module` uses that module, and not all that the package offers.
        inner = (f"{module}.{name.strip().partition(' ')[0]}".rstrip(".") for name in names.split(","))
        found += [name if _path(name).is_file() else module for name in inner]
    return found


def _path(module: str) -> Path:
    path = PACKAGE.joinpath(*module.split(".")[1:])
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


@cache
def _module(name: str) -> tuple[str, list[str]]:
    if not name.startswith("hbvrep"):
        return metadata.version(name), []
    path = _path(name)
    code = path.read_text(encoding="utf-8") if path.is_file() else ""
    # A package that is imported as a whole finds its modules by itself.
    inner = [f"{name}.{one.stem}" for one in path.parent.glob("[!_]*.py")] if path.stem == "__init__" else []
    return digest(code), imported_by(code) + inner


@cache
def code_digest(*modules: str) -> str:
    """Covers `modules`, all that they import from this package, and the versions of their libraries."""
    found: dict[str, str] = {}
    waiting = list(modules)
    while waiting:
        if (name := waiting.pop()) not in found:
            found[name], imports = _module(name)
            waiting += imports
    return digest(sorted(found.items()))
