"""What the report says of a paper's models: equations, parameters and R0."""

import math
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from hbvrep.model.model import Model
from hbvrep.model.spelling import declared_as
from hbvrep.model.typeset import equations_latex, name_latex, to_latex
from hbvrep.runs.store import load_run, model_of

Data = dict[str, Any]


def model_view(paper: Data, project: Path) -> Data:
    """The main model comes first in `models`, and readings' models last. `parameters` follows suit."""
    repaired = {name for reading in paper["readings"].values() for name in reading["models"].values()}
    names = sorted(paper["models"], key=lambda name: (name != paper["model"], name in repaired))
    models = {name: Model.from_dict(paper["models"][name]) for name in names}
    values: dict[str, float] = {}
    for model in models.values():
        values |= {name: value for name, value in model.parameters.items() if name not in values}
    changed = {declared_as(name, tuple(values)) for name in paper["set"]}
    return {
        "models": [equations_view(name, model, values) for name, model in models.items()],
        "parameters": [
            {"name": name, "value": value, "assumed": name in paper["assumptions"], "set": name in changed}
            for name, value in values.items()
        ],
        "r0": paper["analysis"] and _r0(project / paper["analysis"], paper["assumptions"]),
    }


def equations_view(name: str, model: Model, values: Mapping[str, float]) -> Data:
    return {
        "name": name,
        "states": model.states,
        "controls": model.controls,
        "space": model.space,
        "end": model.end,
        "equations": [f"{left} = {right}" for left, right in equations_latex(model)],
        "initial": [f"{name_latex(state)}(0) = {to_latex(expr)}" for state, expr in model.initial.items()],
        "own_values": {key: value for key, value in model.parameters.items() if value != values[key]},
    }


def _r0(path: Path, assumptions: Collection[str]) -> Data:
    run = load_run(path)
    value = float(run["R0"])
    return {
        "value": value if math.isfinite(value) else None,
        "formula": run.attrs["r0_formula"],
        "assumptions": [name for name in model_of(run).constants if name in assumptions],
    }
