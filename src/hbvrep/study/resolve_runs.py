"""Checking a run against its model, and reducing it to plain data."""

from collections.abc import Mapping
from typing import Any

from hbvrep.model.expression import evaluate
from hbvrep.model.guards import check_constants
from hbvrep.model.model import Model
from hbvrep.model.parser import parse
from hbvrep.study.schema.runs import Convergence, Procedure, Run, Uncertainty
from hbvrep.study.scope import Scope
from hbvrep.study.setup import Setup


def model_names(model: Model) -> list[str]:
    return [*model.states, *model.constants, *model.definitions]


def resolve_run(run: Run, scope: Scope, setup: Setup, main_model: str) -> dict[str, Any]:
    name = scope("model").pick("model", run.model or main_model, setup.models)
    model, values = setup.models[name], setup.values({})
    own = {}
    for given, text in run.set.items():
        here = scope("set", given)
        target = here.pick("name", given, model.settable)
        own[target] = here.expression(text, values)
        with here.here():
            check_constants(parse(own[target]), values)
            model = model.with_values({target: evaluate(parse(own[target]), values)})
    settings = run.model_dump(mode="json", exclude={"kind", *Run.model_fields})
    stepped = settings.get("method", settings.get("scheme", "accurate")) != "accurate"
    for key in (*run.needs, *(["step"] if stepped else [])):
        if not getattr(model, key):
            raise scope.error(
                f"this run needs {'time.step' if key == 'step' else key!r} in the model {name!r}"
            )
    grid = _axes(run.grid, scope("grid"), model, model.settable)
    if "over" in settings:
        settings["over"] = _axes(settings["over"], scope("over"), model, tuple(model.constants))
    if settings.get("controls"):
        settings["controls"] = scope("controls").picks("control", settings["controls"], model.controls)
    if settings.get("formula"):
        settings["formula"] = scope("formula").expression(settings["formula"], model.constants)
    if isinstance(run, Procedure):
        settings |= _recipe(run, scope, model)
    if isinstance(run, Uncertainty):
        assumed = {
            n: a["range"] for n, a in setup.assumptions.items() if a["range"] and n in model.parameters
        }
        stated = scope("ranges").picks("parameter", run.ranges, model.parameters)
        settings["ranges"] = assumed | dict(zip(stated, settings["ranges"].values(), strict=True))
    if isinstance(run, Convergence):
        _axes(
            {"time.step" if run.refine == "time" else "space.step": run.steps},
            scope("steps"),
            model,
            model.settable,
        )
    return {
        "kind": run.model_dump()["kind"],
        "model": name,
        "set": own,
        "assumes": scope("assumes").picks("assumption", run.assumes, setup.assumptions),
        "grid": grid,
        "jobs": run.jobs,
        "gives": [*run.gives, *grid, *settings.get("over", ())],
        "settings": settings,
    }


def _axes(
    axes: Mapping[str, list[float]], scope: Scope, model: Model, known: tuple[str, ...]
) -> dict[str, list[float]]:
    found = dict(zip(scope.picks("name", dict(axes), known), axes.values(), strict=True))
    for name, values in found.items():
        with scope(name).here():
            for value in values if name == "space.step" else (min(values), max(values)):
                model.with_values({name: value})
    return found


def _recipe(run: Procedure, scope: Scope, model: Model) -> dict[str, Any]:
    if len(run.adjoint) != len(model.states):
        raise scope("adjoint").error(f"expected {len(model.states)} adjoint equations, one for each state")
    if taken := [name for name in run.adjoint if name in model_names(model)]:
        raise scope("adjoint", taken[0]).error(f"{taken[0]!r} is already a name in the model")
    known = [*model_names(model), *run.adjoint, "t"]
    controls = scope("laws").picks("control", run.laws, model.controls)
    if missing := [name for name in run.controls or model.controls if name not in controls]:
        raise scope("laws").error(f"the control {missing[0]!r} has no law")
    laws = (scope("laws", name).expression(text, known) for name, text in run.laws.items())
    return {
        "adjoint": {
            name: scope("adjoint", name).expression(text, known) for name, text in run.adjoint.items()
        },
        "laws": dict(zip(controls, laws, strict=True)),
        "explicit": scope("explicit").picks("adjoint", run.explicit, run.adjoint),
    }
