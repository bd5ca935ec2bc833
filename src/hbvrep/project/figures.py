"""The keys of figures.yaml, checked against the paper's runs and the notebooks."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, Self

from pydantic import Field, model_validator

from hbvrep.errors import InputError
from hbvrep.model.validation import Section, Symbols
from hbvrep.papers.premises import model_names
from hbvrep.papers.scope import Scope
from hbvrep.papers.types import Id, Ids, Text
from hbvrep.project.notebooks import Notebook, option_value, read_notebook
from hbvrep.runs.setup import Setup

Data = dict[str, Any]


class Figure(Section):
    """A figure or a table. Its key is its id, and the name of its files."""

    caption: Text
    """What it shows."""
    notebook: Id | None = None
    """The kind of figure: a file in notebooks/, without `.ipynb`."""
    runs: dict[Text, Id] | Ids = Field(default_factory=list)
    """The runs that it reads: a list, or a label for each."""
    models: Ids = Field(default_factory=list)
    """The models that it reads, for a figure that needs no run."""
    options: dict[str, Any] = Field(default_factory=dict)
    """Values for the notebook's parameters cell."""
    readings: Ids = Field(default_factory=list)
    """Readings under which it is drawn again, as `<id>-<reading>`."""
    assumes: Symbols = Field(default_factory=list)
    """Assumptions that it rests on, beyond those that its runs use."""
    not_reproducible: Text | None = None
    """Why it cannot be rebuilt. Nothing is drawn."""

    @model_validator(mode="after")
    def _drawn_or_not(self) -> Self:
        if (self.notebook is None) == (self.not_reproducible is None):
            raise InputError("give either 'notebook' or 'not_reproducible'")
        return self


class Notebooks:
    def __init__(self, folders: list[Path]) -> None:
        self.paths = {path.stem: path for folder in reversed(folders) for path in folder.glob("*.ipynb")}
        self.used: dict[str, Notebook] = {}

    def get(self, name: str, scope: Scope) -> Notebook:
        if name not in self.used:
            self.used[name] = read_notebook(self.paths[scope.pick("notebook", name, self.paths)])
        return self.used[name]


def resolve_figure(figure: Figure, scope: Scope, setup: Setup, library: Notebooks) -> Data:
    labelled = figure.runs if isinstance(figure.runs, dict) else {name: name for name in figure.runs}
    places: Iterable[str | int] = labelled if isinstance(figure.runs, dict) else range(len(labelled))
    runs = [
        scope("runs", at).pick("run", run, setup.runs)
        for at, run in zip(places, labelled.values(), strict=True)
    ]
    data: Data = figure.model_dump(exclude={"readings"}) | {
        "runs": dict(zip(labelled, runs, strict=True)),
        "models": scope("models").picks("model", figure.models, setup.models),
        "assumes": scope("assumes").picks("assumption", figure.assumes, setup.assumptions),
    }
    if figure.notebook is None:
        return data
    notebook = library.get(figure.notebook, scope("notebook"))
    for name, value in figure.options.items():
        with scope("options", name).here():
            data["options"][name] = option_value(notebook, name, value)
    if isinstance(show := data["options"].get("show"), list):
        entries = [setup.runs[run] for run in runs]
        models = [*(entry["model"] for entry in entries), *data["models"]]
        known = [
            *(n for m in models for n in model_names(setup.models[m])),
            *(n for e in entries for n in e["gives"]),
        ]
        data["options"]["show"] = scope("options", "show").picks("name", list(map(str, show)), known)
    return data
