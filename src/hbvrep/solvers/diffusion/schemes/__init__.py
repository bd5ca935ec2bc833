"""The fixed-step schemes. Each file here declares one as `SCHEME`, and is found by its name."""

from __future__ import annotations

from importlib import import_module
from pkgutil import iter_modules
from typing import TYPE_CHECKING

from hbvrep.errors import InputError, unknown

if TYPE_CHECKING:
    from hbvrep.solvers.diffusion.scheme import Scheme

NAMES = tuple(module.name.replace("_", "-") for module in iter_modules(__path__))


def fixed_step(name: str) -> Scheme:
    if name == "accurate":
        raise InputError(f"'accurate' has no fixed step. Choose from: {', '.join(NAMES)}.")
    if name not in NAMES:
        raise InputError(unknown("scheme", name, ("accurate", *NAMES)))
    return import_module(f"{__name__}.{name.replace('-', '_')}").SCHEME


def reference() -> str:
    """The table of the schemes in the manual."""
    rows = ["| scheme | step | error | pure diffusion conserves |", "| --- | --- | --- | --- |"]
    for name, scheme in zip(NAMES, map(fixed_step, NAMES), strict=True):
        conserves = "yes" if scheme.conservative else "not for every D"
        rows.append(f"| `{name}` | {scheme.step} | {scheme.error} | {conserves} |")
    return "\n".join(rows)
