"""A notebook's link to its job: what it reads, how it introduces itself, and where it saves."""

import io
import json
import re
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
import xarray as xr
import yaml
from IPython import get_ipython
from IPython.display import Image, Markdown, display

from hbvrep.errors import InputError
from hbvrep.files import replacing, write_text
from hbvrep.model.model import Model
from hbvrep.model.typeset import equations_latex, name_latex, number_latex, to_latex
from hbvrep.plots.tables import as_csv, as_latex, as_markdown
from hbvrep.runs.store import load_run, model_of
from hbvrep.text import for_markdown

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from PIL.Image import Image as Frame

    from hbvrep.plots.style import Style

_PNG_DPI, _PDF_DPI = 170, 300  # in a PDF, only maps and surfaces are pixels


class Page:
    """`job` is what the workflow passes in, or, by hand, the "paper/id" of a figure, whose options then apply.

    Files are saved only for a job of the workflow that runs in the project's folder, as under Papermill. Jupyter
    runs a notebook in the notebook's own folder, so an experiment there never passes for a result.
    """

    def __init__(self, job: dict[str, Any] | str) -> None:
        by_hand, here = isinstance(job, str), Path.cwd()
        needed = (
            "results/{}/parameters/{}.yaml".format(*job.partition("/")[::2])
            if isinstance(job, str)
            else job["folder"]
        )
        self.root = next((folder for folder in (here, *here.parents) if (folder / needed).exists()), here)
        self.job: dict[str, Any] = _by_hand(self.root / needed) if isinstance(job, str) else job
        self._saves = self.root == here and not by_hand

    @cached_property
    def runs(self) -> dict[str, xr.Dataset]:
        """The figure's runs, by label."""
        runs = {label: load_run(self.root / path) for label, path in self.job["runs"].items()}
        for label, model in self.job.get("run_models", {}).items():
            runs[label].attrs["model"] = json.dumps(model)
        return runs

    @property
    def run(self) -> xr.Dataset:
        """The first run."""
        if not self.runs:
            raise InputError("this kind of figure needs the key 'runs'")
        return next(iter(self.runs.values()))

    @cached_property
    def models(self) -> dict[str, Model]:
        """The figure's own models by name, or else those of its runs by label."""
        own = {name: Model.from_dict(data) for name, data in self.job["models"].items()}
        return own or {label: model_of(run) for label, run in self.runs.items()}

    @property
    def model(self) -> Model:
        """The first model."""
        if not self.models:
            raise InputError("this kind of figure needs the key 'models' or 'runs'")
        return next(iter(self.models.values()))

    @property
    def assumptions(self) -> dict[str, dict[str, Any]]:
        return self.job["assumptions"]

    @property
    def labels(self) -> dict[str, str]:
        return self.job["paper"]["labels"]

    @cached_property
    def style(self) -> "Style":
        from hbvrep.plots.style import Style

        names = (name for model in self.models.values() for name in (*model.states, *model.controls))
        return Style(list(dict.fromkeys(names)), self.labels, self.job["paper"]["time_unit"])

    def describe(self) -> None:
        """Show the caption, the reading, the assumptions, and the equations and values behind the figure."""
        job = self.job
        blocks = [
            f"## {for_markdown(job['paper']['short'])}: {for_markdown(job['id'])}",
            for_markdown(job["caption"]),
        ]
        if reading := job["reading"]:
            blocks.append(
                f"**Under the reading {for_markdown(reading['name'])}.** {for_markdown(reading['reason'])}"
            )
        if self.assumptions:
            blocks += [
                "**Assumed**",
                "\n".join(_assumption(name, one) for name, one in self.assumptions.items()),
            ]
        seen = []
        for label, model in self.models.items():
            equations = [f"$${left} = {right}$$" for left, right in equations_latex(model)]
            blocks += [
                f"**{for_markdown(label)}**",
                *([] if equations in seen else equations),
                _values(model),
            ]
            seen.append(equations)
            if (
                label in self.runs
                and (outcome := self.runs[label].attrs.get("outcome", "completed")) != "completed"
            ):
                blocks.append(f"Outcome: {for_markdown(outcome)}")
        display(Markdown("\n\n".join(blocks)))

    def save_figure(self, figure: "Figure", data: pd.DataFrame) -> None:
        """Show the figure, and save it as PNG and PDF with `data`, the plotted numbers, as CSV."""
        from matplotlib import rc_context

        from hbvrep.plots.style import stamp

        if reading := self.job["reading"]:
            stamp(figure, reading["name"], reading.get("set", {}))
        png, pdf = io.BytesIO(), io.BytesIO()
        # The layout costs as much as the drawing, and a figure that keeps its engine repeats it for each file.
        with rc_context({"figure.constrained_layout.use": False, "figure.autolayout": False}):
            if engine := figure.get_layout_engine():
                figure.set_dpi(_PNG_DPI)
                engine.execute(figure)
                figure.set_layout_engine(None)
            figure.savefig(png, format="png", dpi=_PNG_DPI, pil_kwargs={"compress_level": 3})
            figure.savefig(pdf, format="pdf", dpi=_PDF_DPI, metadata={"CreationDate": None})
        display(Image(png.getvalue(), width=round(figure.get_figwidth() * 100), alt=self.job["id"]))
        self._save("figures", png=png.getvalue(), pdf=pdf.getvalue(), csv=as_csv(data))

    def save_table(self, table: pd.DataFrame) -> None:
        """Show the table, and save it as CSV, Markdown and LaTeX."""
        markdown = as_markdown(table)
        display(Markdown(markdown))
        self._save("tables", csv=as_csv(table), md=markdown, tex=as_latex(table, self.job["caption"]))

    def save_animation(self, frames: Sequence["Frame"]) -> None:
        """Save the frames as a GIF that lingers on the last one."""
        gif = io.BytesIO()
        durations = [160] * (len(frames) - 1) + [1600]
        frames[0].save(
            gif, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0, optimize=False
        )
        self._save("figures", gif=gif.getvalue())

    def _save(self, folder: str, **contents: str | bytes) -> None:
        for suffix, content in contents.items() if self._saves else ():
            path = self.root / self.job["folder"] / folder / f"{self.job['id']}.{suffix}"
            if isinstance(content, str):
                write_text(path, content)
            else:
                with replacing(path) as scratch:
                    scratch.write_bytes(content)


def _by_hand(parameters: Path) -> dict[str, Any]:
    """The figure's job. Its options replace those that the notebook leaves at their defaults."""
    if not parameters.exists():
        raise InputError(f"{parameters} is missing: check the figure's name, and run `snakemake --cores 8`")
    options = yaml.safe_load(parameters.read_bytes())
    job, variables = options.pop("job"), getattr(get_ipython(), "user_ns", {})
    injected = "\n".join(cell for cell in variables.get("In", ()) if cell.startswith("# Parameters"))
    for name, value in options.items():
        if variables.get(name) == job["defaults"][name] and not re.search(rf"(?m)^{name} = ", injected):
            variables[name] = value
            print(f"From figures.yaml: {name} = {value!r}")
    return job


def _assumption(name: str, one: dict[str, Any]) -> str:
    value = "" if one["value"] is None else f" = {one['value']:.4g}"
    bounds = " (plausible from {:g} to {:g})".format(*one["range"]) if one["range"] else ""
    return f"- {for_markdown(name)}{value}{bounds}: {for_markdown(one['reason'])}"


def _values(model: Model) -> str:
    values = [
        f"${name_latex(name)} = {number_latex(float(f'{v:.6g}'))}$" for name, v in model.constants.items()
    ]
    values += [f"${name_latex(state)}(0) = {to_latex(expr)}$" for state, expr in model.initial.items()]
    return ", ".join(values)
