"""Snakemake does not see imported code, so each rule gets a list of it, with checksums, as an input."""

import re
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

from hbvrep.files import PACKAGE, checksum

# A pattern, since parsing would slow every call of Snakemake. At worst it finds an import in a comment.
_IMPORT = re.compile(r"(?:from[ \t]+([\w.]+)[ \t]*)?import\b[ \t]*(\((?:[^)#]|#.*+)*\)|[^;\n]*)")
_DISTRIBUTIONS = {"PIL": "pillow", "flint": "python-flint", "libsbml": "python-libsbml", "z3": "z3-solver"}


def imported_by(code: str, package: str = "") -> Iterator[str]:
    """The modules that `code` imports, at any depth of its functions."""
    for origin, names in _IMPORT.findall(code.replace("\\\n", " ")):
        found = re.findall(r"(?:^|[(,])\s*([\w.]+)", re.sub("#.*", "", names))
        if dots := len(origin) - len(origin.lstrip(".")):
            origin = f"{package.rsplit('.', dots - 1)[0]}.{origin[dots:]}".rstrip(".")
        if origin:  # `from package import module` uses that module, and not all that the package holds
            found = [f"{origin}.{name}" if _file(f"{origin}.{name}") else origin for name in found or "*"]
        yield from found


@cache
def _file(module: str) -> Path | None:
    """Ours, or a user's own in the working folder."""
    path = (PACKAGE.parent if module.split(".")[0] == PACKAGE.name else Path()).joinpath(*module.split("."))
    return next((file for file in (path / "__init__.py", Path(f"{path}.py")) if file.is_file()), None)


@cache
def _data(folder: Path) -> list[Path]:
    """The templates and the like in one of our packages."""
    found = []
    for path in folder.glob("[!._]*"):
        if path.is_dir() and not (path / "__init__.py").exists():
            found += [file for file in path.rglob("[!.]*") if file.is_file()]
        elif path.is_file() and path.suffix != ".py":
            found.append(path)
    return found


@cache
def _uses(module: str) -> list[str | Path]:
    if not (file := _file(module)):
        return []
    whole = file.stem == "__init__"  # such a package may find its modules by itself
    imports = imported_by(file.read_text("utf-8", "replace"), module if whole else module.rpartition(".")[0])
    inner = (f"{module}.{one.stem}" for one in file.parent.glob("[!_]*.py") if whole)
    return [file, *{*imports, *inner}, *(_data(file.parent) if PACKAGE in file.parent.parents else ())]


def sources(*starts: str | Path) -> set[str | Path]:
    """These files and modules with all that they import: files as paths, and libraries by name."""
    found: set[str | Path] = set()
    waiting = list(starts)
    while waiting:
        if (one := waiting.pop()) not in found:
            found.add(one)
            waiting += _uses(one) if isinstance(one, str) else ()
    return {one if isinstance(one, Path) else one.split(".")[0] for one in found} - {PACKAGE.name, ""}


@cache
def _line(source: str | Path) -> str:
    if isinstance(source, Path):
        return f"{str(source).removeprefix(f'{PACKAGE.parent}/')}  {checksum(source)[:16]}\n"
    if source in sys.stdlib_module_names:
        return ""
    found = metadata.distributions(name=_DISTRIBUTIONS.get(source, source))
    return next((f"{source}=={one.version}\n" for one in found), "")


def listing(found: Iterable[str | Path]) -> str:
    return "".join(sorted(map(_line, found)))
