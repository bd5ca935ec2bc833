"""Loading a paper's folder. Whatever can be wrong with it is reported here, before any job starts."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hbvrep.errors import InputError
from hbvrep.model.document import Document, read_document
from hbvrep.model.expression import Expr, Number, names, substitute
from hbvrep.model.file import load_model
from hbvrep.model.guards import check_size
from hbvrep.model.model import Model
from hbvrep.model.parser import parse
from hbvrep.model.spelling import declared_as
from hbvrep.model.validation import validate
from hbvrep.study.notebooks import Notebook, option_value, read_notebook
from hbvrep.study.resolve_claims import resolve_claim
from hbvrep.study.resolve_runs import model_names, resolve_run
from hbvrep.study.schema.claims import Claim
from hbvrep.study.schema.common import Id, check_id
from hbvrep.study.schema.paper import Figure, PaperFile
from hbvrep.study.schema.runs import Analyze, AnyRun, Uncertainty
from hbvrep.study.scope import Scope
from hbvrep.study.setup import Setup, apply

Data = dict[str, Any]
FILES: dict[str, Any] = {
    "paper": PaperFile,
    "runs": dict[Id, AnyRun],
    "figures": dict[Id, Figure],
    "claims": dict[Id, Claim],
}


@dataclass(frozen=True)
class Paper:
    id: str
    about: Data
    setup: Setup
    figures: dict[str, Data]
    claims: dict[str, Data]
    notebooks: dict[str, Notebook]


def load_paper(folder: Path, notebooks: Path, changes: Mapping[str, float], origin: Scope) -> Paper:
    """`changes` replace values throughout the paper, and `origin` is where the user gave them."""
    for path in folder.glob("*.y*ml"):
        Scope(Document(places={(): str(path)})).pick("file", path.name, [f"{name}.yaml" for name in FILES])
    paths = {name: folder / f"{name}.yaml" for name in FILES}
    documents = {
        n: read_document(p) if p.exists() or n == "paper" else Document({}) for n, p in paths.items()
    }
    file, runs, figures, claims = (validate(documents[name], schema) for name, schema in FILES.items())
    scope = Scope(documents["paper"])
    setup = _setup(file, scope, _models(folder / "models"), changes, origin)
    main = scope("model").pick("model", file.model, setup.models)
    scopes = {name: Scope(documents[name], (), _formulas(file, scope)) for name in FILES}
    standard_runs, standard_figures = _standard(setup, main)
    for name, run in (runs | {k: v for k, v in standard_runs.items() if k not in runs}).items():
        setup.runs[name] = resolve_run(run, scopes["runs"](name), setup, main)
    figures |= {name: figure for name, figure in standard_figures.items() if name not in figures}
    library = _Library(notebooks)
    drawn: dict[str, Data] = {}
    for name, figure in figures.items():
        data = _figure(figure, scopes["figures"](name), setup, library)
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
        {name: resolve_claim(c, scopes["claims"](name), setup, main, drawn) for name, c in claims.items()},
        library.used,
    )


def _models(folder: Path) -> dict[str, Model]:
    paths = sorted(path for path in folder.glob("[!.]*") if path.suffix in (".yaml", ".yml"))
    if not paths:
        raise InputError(f"{folder}: a paper needs at least one model file here, such as model.yaml")
    for path in paths:
        with Scope(Document(places={(): str(path)})).here():
            check_id(path.stem)
    return {path.stem: load_model(path) for path in paths}


def _setup(
    file: PaperFile, scope: Scope, models: dict[str, Model], changes: Mapping[str, float], origin: Scope
) -> Setup:
    settable = list(dict.fromkeys(name for model in models.values() for name in model.settable))
    for name, value in changes.items():
        origin(name).pick(
            "name", name, [*settable, *(n for n, a in file.assumptions.items() if a.value is not None)]
        )
        with origin(name).here():
            models = {key: apply(model, {name: value}) for key, model in models.items()}
    # The main model comes first, so that its values are the ones shown.
    models = dict(sorted(models.items(), key=lambda item: item[0] != file.model))
    setup = Setup(models, {}, {}, {})
    for key, one in file.assumptions.items():
        here = scope("assumptions", key)
        in_model = bool(one.names or declared_as(key, settable))
        if in_model and one.value is not None:
            raise here("value").error(f"{key!r} has its value in a model file")
        if one.range and not in_model and one.value is None:
            here.pick("model value", key, settable)
        for name in here("names").picks("name", one.names or [key], settable) if in_model else [key]:
            assumed = _value_in(models, name) if in_model else changes.get(name, one.value)
            if (
                one.range
                and (assumed is None or not one.range[0] <= assumed <= one.range[1])
                and name not in changes
            ):
                raise here("range").error(f"the range does not hold the value of {name!r}, {assumed}")
            bounds = one.range and list(one.range)
            setup.assumptions[name] = {
                "value": assumed,
                "range": bounds,
                "reason": one.reason,
                "in_model": in_model,
            }
    for name, reading in file.readings.items():
        here = scope("readings", name)
        here("set").picks("name", reading.set, settable)
        for original, stand_in in reading.models.items():
            for model in (original, stand_in):
                here("models", original).pick("model", model, models)
        setup.readings[name] = reading.model_dump()
        with here("set").here():
            for model in models:
                setup.model(model, name)
    return setup


def _value_in(models: Mapping[str, Model], name: str) -> float | None:
    for model in models.values():
        if name in model.constants:
            return model.constants[name]
        if isinstance(start := model.initial.get(name), Number):
            return start.value
    return None


def _formulas(file: PaperFile, scope: Scope) -> dict[str, Expr]:
    formulas: dict[str, Expr] = {}
    for name, text in file.formulas.items():
        formulas[name] = substitute(parse(text), formulas)
        with scope("formulas", name).here():
            check_size(formulas[name])
    return formulas


def _standard(setup: Setup, main: str) -> tuple[Data, dict[str, Figure]]:
    """The runs and figures that every paper has, unless it declares its own under the same ids."""
    caption = "Every value of the models, and whether the paper prints it or it is assumed."
    figures = {"parameters": Figure(notebook="parameters", models=list(setup.models), caption=caption)}
    model = setup.models[main]
    varying = {"t", *(model.space.axes if model.space else ())} & set(names(*model.rates))
    if varying or not (model.infected and model.parameters):  # there is no R0, or nothing for it to depend on
        return {}, figures
    local = (
        "Normalized sensitivity indices of R0: the percentage change in R0 for a 1% rise in each parameter."
    )
    overall = "How sure is R0? Its spread over the stated ranges, with PRCC and Sobol indices beside the local ones."
    figures["sensitivity"] = Figure(notebook="sensitivity", runs=["analysis"], caption=local)
    figures["global-sensitivity"] = Figure(
        notebook="global-sensitivity", runs=["uncertainty"], caption=overall
    )
    return {"analysis": Analyze(kind="analyze"), "uncertainty": Uncertainty(kind="uncertainty")}, figures


class _Library:
    def __init__(self, folder: Path) -> None:
        self.paths = {path.stem: path for path in folder.glob("*.ipynb")}
        self.used: dict[str, Notebook] = {}

    def get(self, name: str, scope: Scope) -> Notebook:
        if name not in self.used:
            self.used[name] = read_notebook(self.paths[scope.pick("notebook", name, self.paths)])
        return self.used[name]


def _figure(figure: Figure, scope: Scope, setup: Setup, library: _Library) -> Data:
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
