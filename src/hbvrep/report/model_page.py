"""One page that says all that follows from a model file. It holds its own style and images."""

import base64
import io
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from hbvrep.analysis.flows import flows
from hbvrep.analysis.summary import Analysis, analyze
from hbvrep.errors import ComputationError, InputError
from hbvrep.files import write_text
from hbvrep.model.model import Model
from hbvrep.plots.courses import draw_courses
from hbvrep.plots.fields import draw_surfaces
from hbvrep.plots.flow import draw_flows
from hbvrep.plots.sensitivity import draw_local
from hbvrep.plots.style import Style
from hbvrep.proofs.audit import audit
from hbvrep.report.model_view import equations_view
from hbvrep.report.pages import render
from hbvrep.report.solved import MOST_DRAWN, doubts, solved

Data = dict[str, Any]
_DPI = 150
TITLES = {
    "flow": "Flow diagram",
    "r0": "R₀",
    "equilibria": "Equilibria",
    "theorems": "Theorems",
    "sensitivity": "Sensitivity of R₀",
    "courses": "Time courses",
    "optimum": "Optimal control",
    "fields": "Fields in space",
}


def write_model_page(
    model: Model, folder: Path, progress: Callable[[str], None] = lambda title: None
) -> Data:
    """Write `folder`/index.html. Returns the `sections` shown, and why the others are `left_out` or `failed`."""
    parts, sections = _Parts(model), {}
    warned: dict[str, list[str]] = {}
    missing: dict[str, dict[str, str]] = {"left_out": {}, "failed": {}}
    for name, title in TITLES.items():
        progress(title)
        with doubts() as warned[name]:
            try:
                sections[name] = getattr(parts, name)()
            except (InputError, ComputationError) as error:
                missing["left_out" if isinstance(error, InputError) else "failed"][name] = str(error)
    view = equations_view(model.name, model, model.parameters)
    context = {"model": model, "view": view, "titles": TITLES, "sections": sections, "warned": warned}
    write_text(folder / "index.html", render("model_page.html", **context, **missing))
    return {"sections": list(sections), **missing, "warnings": [w for some in warned.values() for w in some]}


class _Parts:
    """A method for each of `TITLES`. One that does not apply raises `InputError` with the reason."""

    def __init__(self, model: Model) -> None:
        self.model, self.style = model, Style([*model.states, *model.controls])
        self.shown = model.states[:MOST_DRAWN]

    @cached_property
    def analysis(self) -> Analysis:
        return analyze(self.model)

    @cached_property
    def course(self) -> xr.Dataset:
        return solved("simulate", self.model, partial=True)

    def flow(self) -> Data:
        if len(self.model.states) > MOST_DRAWN:
            raise InputError(f"a diagram of more than {MOST_DRAWN} states cannot be read")
        return {"image": _image(draw_flows(self.model.states, flows(self.model), self.style)[0])}

    def r0(self) -> Analysis:
        return self.analysis

    def equilibria(self) -> Analysis:
        return self.analysis

    def theorems(self) -> Data:
        return {name: one.to_dict() for name, one in audit(self.model).theorems.items()}

    def sensitivity(self) -> Data:
        found = self.analysis
        if not any(abs(index) > 1e-12 for index in found.sensitivity.values()):
            raise InputError("at these values, R0 has no slope along any parameter")
        indices = {"index": ("parameter", list(found.sensitivity.values())), "R0": found.r0}
        return {"image": _image(draw_local(xr.Dataset(indices, {"parameter": list(found.sensitivity)})))}

    def courses(self) -> Data:
        figure, _ = draw_courses({"solution": self.course}, self.shown, self.style)
        return {"image": _image(figure), "shown": self.shown, "outcome": self.course.attrs["outcome"]}

    def optimum(self) -> Data:
        model = self.model
        if not model.controls or (model.objective is None and model.terminal_cost is None):
            raise InputError("the model has no `controls` with an `objective` or a `terminal_cost`")
        best = solved("optimize", self.model)
        runs = {"controls at their defaults": self.course, "optimal": best}
        costs = {
            name.removeprefix("objective_"): float(best[name])
            for name in map(str, best)
            if "objective_" in name
        }
        figure, _ = draw_courses(runs, [*self.shown, *model.controls], self.style)
        return {"image": _image(figure), "objective": float(best["objective"]), "costs": costs}

    def fields(self) -> Data:
        if self.model.space is None:
            raise InputError("the model has no `space`")
        run = solved("diffuse", self.model)
        return {"image": _image(draw_surfaces(run, self.shown, self.style)[0]), "shown": self.shown}


def _image(figure: Figure) -> Data:
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=_DPI)
    source = f"data:image/png;base64,{base64.b64encode(image.getvalue()).decode()}"
    return {"src": source, "width": round(figure.get_figwidth() * 115)}
