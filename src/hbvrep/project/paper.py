"""Loading a paper's folder. Whatever can be wrong with it is reported here, before any job starts."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hbvrep.claims import config as claims
from hbvrep.model.document import Document, read_document
from hbvrep.model.validation import validate
from hbvrep.papers.kinds import kinds_in
from hbvrep.papers.reading import read_formulas, read_models, read_premises
from hbvrep.papers.schema import PaperFile
from hbvrep.papers.scope import Scope
from hbvrep.papers.types import Id
from hbvrep.project.figures import Figure, Notebooks, resolve_figure
from hbvrep.project.notebooks import Notebook
from hbvrep.runs.config import AnyRun, resolve_run
from hbvrep.runs.kind import KINDS
from hbvrep.runs.setup import Setup

Data = dict[str, Any]
FILES: dict[str, Any] = {
    "paper": PaperFile,
    "runs": dict[Id, AnyRun],
    "figures": dict[Id, Figure],
    **claims.FILES,
}


@dataclass(frozen=True)
class Paper:
    id: str
    about: Data
    setup: Setup
    figures: dict[str, Data]
    stated: Data  # the claims, and whatever else `claims.config` reads
    notebooks: dict[str, Notebook]

    @property
    def claims(self) -> dict[str, Data]:
        return self.stated["claims"]


def load_paper(folder: Path, notebooks: list[Path], changes: Mapping[str, float], origin: Scope) -> Paper:
    """`changes` replace values throughout the paper, and `origin` is where the user gave them."""
    for path in folder.glob("*.y*ml"):
        Scope(Document(places={(): str(path)})).pick("file", path.name, [f"{name}.yaml" for name in FILES])
    paths = {name: folder / f"{name}.yaml" for name in FILES}
    documents = {
        n: read_document(p) if p.exists() or n == "paper" else Document({}) for n, p in paths.items()
    }
    files = {name: validate(documents[name], schema) for name, schema in FILES.items()}
    file, runs, figures = files["paper"], files["runs"], files["figures"]
    scope = Scope(documents["paper"])
    setup = Setup(
        **vars(read_premises(file, scope, read_models(folder / "models"), changes, origin)), runs={}
    )
    main = scope("model").pick("model", file.model, setup.models)
    formulas = read_formulas(file, scope)
    scopes = {name: Scope(documents[name], (), formulas, folder) for name in FILES}
    standard_runs, standard_figures = _standard(setup, main, runs)
    for name, run in (runs | {k: v for k, v in standard_runs.items() if k not in runs}).items():
        setup.runs[name] = resolve_run(run, scopes["runs"](name), setup, main)
    figures |= {name: figure for name, figure in standard_figures.items() if name not in figures}
    library = Notebooks(notebooks)
    drawn: dict[str, Data] = {}
    for name, figure in figures.items():
        data = resolve_figure(figure, scopes["figures"](name), setup, library)
        for reading in (
            None,
            *scopes["figures"](name, "readings").picks("reading", figure.readings, setup.readings),
        ):
            variant = f"{name}-{reading}" if reading else name
            if reading and variant in figures:
                raise scopes["figures"](name, "readings").error(f"the figure {variant!r} is declared as well")
            drawn[variant] = data | {"reading": reading}
    about = file.model_dump(exclude={"formulas", "assumptions", "readings"})
    return Paper(
        folder.name,
        about | {"id": folder.name, "short": file.short or folder.name},
        setup,
        drawn,
        claims.resolve_files(files, scopes, setup, main, drawn),
        library.used,
    )


def _standard(setup: Setup, main: str, declared: Data) -> tuple[Data, dict[str, Figure]]:
    """The runs and figures that every paper has, unless it declares its own under the same ids."""
    caption = "Every value of the models, and whether the paper prints it or it is assumed."
    runs: Data = {}
    figures = {"parameters": Figure(notebook="parameters", models=list(setup.models), caption=caption)}
    for name, kind in kinds_in(KINDS).items():
        one = kind.standard
        # A paper may have given the run's id to a run of another kind.
        if one and kind.suits(setup.models[main]) and getattr(declared.get(one.run), "kind", name) == name:
            runs[one.run] = kind(kind=name)
            figures[one.figure] = Figure(notebook=one.figure, runs=[one.run], caption=one.caption)
    return runs, figures
