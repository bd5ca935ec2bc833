"""The whole config: the workflow's settings and every paper."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from hbvrep.errors import InputError
from hbvrep.model.document import Document, read_document
from hbvrep.model.validation import Real, Section, Version, validate
from hbvrep.papers.scope import Scope
from hbvrep.papers.types import Id, Ids, check_id
from hbvrep.project.paper import Paper, load_paper

# Names of rules, and of folders in results/. Later rules have names that no paper would.
_TAKEN = ("all", "solve", "solve_part", "claims", "all_claims", "manifest", "report", "logs")


class Config(Section):
    """The workflow's settings. `--config KEY=VALUE` and `--configfile FILE` override them for one run."""

    version: Version = 1
    """The format version of everything under config/."""
    order: Ids = Field(default_factory=list)
    """The order in which papers are shown. Other folders of config/papers follow, by name."""
    only: Ids = Field(default_factory=list)
    """Build these papers alone."""
    results: Annotated[str, Field(pattern=r"^results[A-Za-z0-9_-]*$")] = "results"
    """The folder for results. Its name starts with `results`."""
    set: dict[Id, dict[str, Real]] = Field(default_factory=dict)
    """For each paper, values that replace those in its models and assumptions."""
    accelerate: bool = True
    """Start jobs warm, and run notebooks without a kernel. If false, rules call stock Papermill."""


@dataclass(frozen=True)
class Project:
    folder: Path  # config/
    config: Config
    papers: dict[str, Paper]


def load_project(
    root: Path = Path(), overrides: Mapping[str, Any] | None = None, home: Path | None = None
) -> Project:
    """Read and check `root`/config. `overrides` replace keys of config.yaml.

    If `root` has no config, or lacks a notebook, that of `home` is taken.
    """
    roots = [root, home] if home else [root]
    paths = [folder / "config" / "config.yaml" for folder in roots]
    path = next(filter(Path.is_file, paths), paths[0])
    if not path.is_file():
        raise InputError(
            f"{path} is missing: run this in the project's folder, or lay one out with `hbvrep init DIR`"
        )
    document = read_document(path)
    for key, value in (overrides or {}).items():
        document.places = {k: place for k, place in document.places.items() if k[:1] != (key,)}
        document.places[key,] = "--config"
        with Scope(document, (key,)).here():
            document.data[key] = _from_command_line(key, value)
    config, scope = validate(document, Config), Scope(document)
    folders = {
        folder.name: folder for folder in sorted((path.parent / "papers").glob("[!.]*")) if folder.is_dir()
    }
    # A paper in `order` may have been removed, which is no error.
    order = [*(name for name in config.order if name in folders), *folders]
    scope("set").picks("paper", config.set, folders)
    wanted = scope("only").picks("paper", config.only, folders) or folders
    papers, errors = {}, []
    for name in dict.fromkeys(name for name in order if name in wanted):
        try:
            with Scope(Document(places={(): str(folders[name])})).here():
                if check_id(name) in _TAKEN:
                    raise InputError("the workflow uses this name itself; rename the folder")
            papers[name] = load_paper(
                folders[name],
                [folder / "notebooks" for folder in roots],
                config.set.get(name, {}),
                scope("set", name),
            )
        except InputError as error:
            errors.append(str(error))
    if errors or not papers:
        raise InputError("\n".join(errors) or f"{path.parent / 'papers'} holds no paper")
    return Project(path.parent, config, papers)


def _from_command_line(key: str, value: Any) -> Any:
    """Read the short forms `only=a,b` and `set=paper.name=value,paper.name=value`."""
    if not isinstance(value, str) or key not in ("set", "only", "order"):
        return value
    items = [item.strip() for item in value.split(",")]
    if key != "set":
        return items
    changes: dict[str, dict[str, str]] = {}
    for item in items:
        target, _, number = item.partition("=")
        paper, _, name = target.partition(".")
        if not (name and number):
            raise InputError(f"expected PAPER.NAME=VALUE, not {item!r}")
        changes.setdefault(paper, {})[name] = number
    return changes
