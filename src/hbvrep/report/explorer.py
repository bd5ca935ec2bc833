"""Sliders for a model's values, with its courses, R0 and equilibria redrawn as they move."""

import io
import math
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from hbvrep.analysis.summary import analyze
from hbvrep.errors import ComputationError, InputError, unknown
from hbvrep.model.file import load_model
from hbvrep.model.model import Model
from hbvrep.plots.courses import draw_courses
from hbvrep.plots.style import Style
from hbvrep.project.config import load_project
from hbvrep.report.pages import render
from hbvrep.report.solved import MOST_DRAWN, doubts, solved

_DECADES = 2  # on either side of a value


class Explorer(widgets.HBox):
    """`source` is a model file, a `Model`, or a paper of the project: `paper` or `paper/model`.

    `sliders` holds a slider by name, and `model` is the model at their values.
    """

    def __init__(self, source: str | Path | Model, reading: str | None = None) -> None:
        self.start, self.look = _opened(source, reading)
        self.model = self.start
        values = {**self.start.constants, "time.end": self.start.end}
        self.sliders = {name: self._slider(name, value) for name, value in values.items()}
        self.given = {name: slider.value for name, slider in self.sliders.items()}
        self.picture, self.facts = widgets.Image(format="png", layout={"max_width": "100%"}), widgets.HTML()
        self.reset = widgets.Button(description="Reset")
        self.reset.on_click(self._reset)
        self.resetting = False
        for slider in self.sliders.values():
            slider.observe(self.redraw, names="value")
        left = widgets.VBox([*self.sliders.values(), self.reset], layout={"flex": "0 0 21em"})
        right = widgets.VBox([self.facts, self.picture], layout={"flex": "1 1 30em"})
        super().__init__([left, right], layout={"flex_flow": "row wrap"})
        self.redraw()

    def _slider(self, name: str, value: float) -> Any:
        shared = {
            "value": value,
            "description": name,
            "tooltip": self.look.labels.get(name, name),
            "readout_format": ".4g",
        }
        if control := self.start.controls.get(name):
            return widgets.FloatSlider(
                min=control.min, max=control.max, step=(control.max - control.min) / 200, **shared
            )
        if value > 0:
            middle = math.log10(value)
            return widgets.FloatLogSlider(min=middle - _DECADES, max=middle + _DECADES, step=0.01, **shared)
        reach = 2 * abs(value) or 1.0
        return widgets.FloatSlider(min=-reach if value else 0.0, max=reach, step=reach / 200, **shared)

    def _reset(self, _: object) -> None:
        self.resetting = True
        for name, slider in self.sliders.items():
            slider.value = self.given[name]
        self.resetting = False
        self.redraw()

    def redraw(self, _: object = None) -> None:
        """What cannot be computed at these values is said in words, and nothing older is left on show."""
        if self.resetting:
            return
        changes = {name: one.value for name, one in self.sliders.items() if one.value != self.given[name]}
        found, picture, notes = None, io.BytesIO(), []
        with doubts() as warned:
            try:
                self.model = model = self.start.with_values(changes)
                try:
                    found = analyze(model)
                except (InputError, ComputationError) as error:
                    notes.append(f"No R0 or equilibria: {error}")
                course = solved("simulate", model, partial=True)
                if course.attrs["outcome"] != "completed":
                    notes.append(course.attrs["outcome"])
                figure, _ = draw_courses({"solution": course}, model.states[:MOST_DRAWN], self.look)
                figure.savefig(picture, format="png", dpi=100, pil_kwargs={"compress_level": 1})
            except (InputError, ComputationError) as error:
                notes.append(f"No courses: {error}")
        notes += warned
        self.picture.value = picture.getvalue()
        self.picture.layout.display = None if self.picture.value else "none"
        self.facts.value = render(
            "explorer.html", model=self.model, found=found, notes=notes, changes=changes
        )


def _opened(source: str | Path | Model, reading: str | None) -> tuple[Model, Style]:
    if isinstance(source, Model) or Path(source).suffix:
        if reading:
            raise InputError("a reading belongs to a paper, and this is a model alone")
        model = source if isinstance(source, Model) else load_model(source)
        return model, Style([*model.states, *model.controls])
    here = Path.cwd()
    root = next((folder for folder in (here, *here.parents) if (folder / "config" / "papers").is_dir()), here)
    name, _, wanted = str(source).partition("/")
    paper = load_project(root, {"only": name}).papers[name]
    wanted = wanted or paper.about["model"]
    for what, given, known in (
        ("model", wanted, paper.setup.models),
        ("reading", reading, paper.setup.readings),
    ):
        if given is not None and given not in known:
            raise InputError(f"{name}: {unknown(what, given, known)}")
    model = paper.setup.model(wanted, reading)
    return model, Style([*model.states, *model.controls], paper.about["labels"], paper.about["time_unit"])
