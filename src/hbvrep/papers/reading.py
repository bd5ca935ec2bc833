"""Reading a paper's models, and checking paper.yaml against them."""

from collections.abc import Mapping
from pathlib import Path

from hbvrep.errors import InputError
from hbvrep.model.document import Document
from hbvrep.model.expression import Expr, Number, substitute
from hbvrep.model.file import load_model
from hbvrep.model.guards import check_size
from hbvrep.model.model import Model
from hbvrep.model.parser import parse
from hbvrep.model.spelling import declared_as
from hbvrep.papers.premises import Premises, apply
from hbvrep.papers.schema import PaperFile
from hbvrep.papers.scope import Scope
from hbvrep.papers.types import check_id


def read_models(folder: Path) -> dict[str, Model]:
    paths = sorted(path for path in folder.glob("[!.]*") if path.suffix in (".yaml", ".yml", ".xml", ".sbml"))
    if not paths:
        raise InputError(f"{folder}: a paper needs at least one model file here, such as model.yaml")
    for path in paths:
        with Scope(Document(places={(): str(path)})).here():
            check_id(path.stem)
    return {path.stem: load_model(path) for path in paths}


def read_premises(
    file: PaperFile, scope: Scope, models: dict[str, Model], changes: Mapping[str, float], origin: Scope
) -> Premises:
    settable = list(dict.fromkeys(name for model in models.values() for name in model.settable))
    for name, value in changes.items():
        origin(name).pick(
            "name", name, [*settable, *(n for n, a in file.assumptions.items() if a.value is not None)]
        )
        with origin(name).here():
            models = {key: apply(model, {name: value}) for key, model in models.items()}
    # The main model comes first, so that its values are the ones shown.
    models = dict(sorted(models.items(), key=lambda item: item[0] != file.model))
    premises = Premises(models, {}, {})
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
            premises.assumptions[name] = {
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
        here("formulas").picks("formula", reading.formulas, file.formulas)
        included = here("includes").picks("earlier reading", reading.includes, premises.readings)
        differences = [*(premises.readings[other] for other in included), reading.model_dump()]
        premises.readings[name] = differences[-1] | {
            key: {k: v for one in differences for k, v in one[key].items()}
            for key in ("set", "models", "formulas", "runs")
        }
        with here("set").here():
            for model in models:
                premises.model(model, name)
    return premises


def _value_in(models: Mapping[str, Model], name: str) -> float | None:
    for model in models.values():
        if name in model.constants:
            return model.constants[name]
        if isinstance(start := model.initial.get(name), Number):
            return start.value
    return None


def read_formulas(file: PaperFile, scope: Scope, repairs: Mapping[str, str] | None = None) -> dict[str, Expr]:
    """Each formula with those above it written out. `repairs` are a reading's."""
    repaired = {declared_as(name, file.formulas) or name: text for name, text in (repairs or {}).items()}
    formulas: dict[str, Expr] = {}
    for name, text in (file.formulas | repaired).items():
        formulas[name] = substitute(parse(text), formulas)
        with scope("formulas", name).here():
            check_size(formulas[name])
    return formulas
