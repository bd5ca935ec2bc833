"""Checking a run against its model, and reducing it to plain data."""

from typing import Any

from hbvrep.model.expression import evaluate
from hbvrep.model.guards import check_constants
from hbvrep.model.parser import parse
from hbvrep.papers.kinds import any_kind_in
from hbvrep.papers.scope import Scope
from hbvrep.runs.kind import KINDS, Run, checked_axes
from hbvrep.runs.setup import Setup

AnyRun = any_kind_in(KINDS)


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
    for key in (*run.needs, *(["step"] if run.stepped(settings) else [])):
        if not getattr(model, key):
            raise scope.error(
                f"this run needs {'time.step' if key == 'step' else key!r} in the model {name!r}"
            )
    grid = checked_axes(run.grid, scope("grid"), model, model.settable)
    if "over" in settings:
        settings["over"] = checked_axes(settings["over"], scope("over"), model, tuple(model.constants))
    if settings.get("controls"):
        settings["controls"] = scope("controls").picks("control", settings["controls"], model.controls)
    settings |= run.resolve(scope, model, setup)
    return {
        "kind": run.model_dump()["kind"],
        "model": name,
        "set": own,
        "assumes": scope("assumes").picks("assumption", run.assumes, setup.assumptions),
        "grid": grid,
        "jobs": run.jobs,
        "gives": [*run.results(model, settings), *grid],
        "settings": settings,
    }
