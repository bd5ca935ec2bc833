"""One setting in which checks are tried: a reading, values changed from the paper's, and an accuracy."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

import numpy as np

from hbvrep.claims.library import Library
from hbvrep.claims.part import Undecided
from hbvrep.claims.view import View, require_within
from hbvrep.errors import InputError, unknown
from hbvrep.files import digest
from hbvrep.model.expression import Expr, names
from hbvrep.model.model import Model
from hbvrep.model.numeric import evaluate_array
from hbvrep.model.parser import NAME, parse
from hbvrep.papers.premises import apply
from hbvrep.runs.kind import kind_named
from hbvrep.runs.setup import RunSpec, Setup

Spec = dict[str, Any]


@dataclass(frozen=True)
class Trial:
    setup: Setup
    library: Library
    reading: str | None = None
    assuming: Mapping[str, float] = field(default_factory=dict)  # yields to what a run or a reading sets
    changes: Mapping[str, float] = field(default_factory=dict)  # overrides everything
    tighter: int = 0
    rough: bool = False  # one loose solve, with no estimate of its error
    _runs: dict[Hashable, tuple[Model, RunSpec, str]] = field(default_factory=dict)

    def changed(self, changes: Mapping[str, float]) -> Trial:
        return replace(self, changes={**self.changes, **changes})

    @property
    def assumed(self) -> dict[str, float]:
        return self.setup.values({**self.assuming, **self.changes})

    def number(self, text: str, measured: Mapping[str, float] | None = None) -> float:
        values = {**self.assumed, **(measured or {})}
        if missing := [name for name in names(parse(text)) if name not in values and name != "pi"]:
            raise InputError(unknown("assumption", missing[0], values))
        return float(evaluate_array(parse(text), values))

    def model(self, name: str) -> Model:
        return apply(self.setup.model(name, self.reading), self._changes({}))

    def run(self, name: str) -> tuple[Model, RunSpec, str]:
        """A run's whole model, its spec, and the spec's digest."""
        entry = self.setup.runs[name]
        stand_ins = self.setup.readings[self.reading]["models"] if self.reading else {}
        model = self.setup.models[stand_ins.get(entry["model"], entry["model"])]
        felt = {*model.settable, *NAME.findall(" ".join(entry["set"].values()))}
        changes = {n: v for n, v in self._changes(entry["set"]).items() if n in felt}
        if (key := (name, self.reading, *changes.items())) not in self._runs:
            spec = self.setup.resolve(name, self.reading, changes)
            self._runs[key] = self.setup.full_model(name, self.reading, changes), spec, digest(spec.to_dict())
        return self._runs[key]

    def _changes(self, own: Mapping[str, Any]) -> dict[str, float]:
        fixed = {*own, *(self.setup.readings[self.reading]["set"] if self.reading else ())}
        moved = {n: v for n, v in self.assuming.items() if v != self.setup.assumptions[n]["value"]}
        return {name: value for name, value in moved.items() if name not in fixed} | dict(self.changes)

    def measure(self, spec: Spec) -> float:
        model, run, identity = self.run(spec["run"])
        expr, take, band = model.inline(parse(spec["of"])), spec["take"], self.number(spec["band"])

        def work() -> float:
            if (swept := [n for n in run.grid if n not in spec["where"]]) and take not in ("min", "max"):
                raise InputError(f"{spec['of']} still varies over {', '.join(swept)}: add 'where' or 'take'")
            values = [view.number(expr, take, band) for _, view in self.views(spec, expr)]
            return float(np.min(values) if take == "min" else np.max(values))

        constants = self.assumed | model.constants
        inputs = [constants.get(name) for name in names(expr)]
        inputs += [constants.get(name) for text in spec["where"].values() for name in NAME.findall(text)]
        settings = (expr, *spec["where"].items(), spec["space"], take, band, *inputs)
        try:
            return self.library.remember((identity, self.tighter, *settings), work)
        except InputError as error:
            raise InputError(f"in the run {spec['run']!r}, {error}") from None

    def measures(self, spec: Spec) -> dict[str, float]:
        return {name: self.measure(one) for name, one in spec["let"].items()}

    def views(self, spec: Spec, expr: Expr) -> Iterator[tuple[dict[str, float], View]]:
        """The solution that `spec` selects, or one for each point of a sweep. It must give all that `expr` uses."""
        model, run, _ = self.run(spec["run"])
        axes = dict(run.grid)
        for name in axes.keys() & spec["where"].keys():  # solved at that value, and not interpolated
            axes[name] = [self.number(spec["where"][name])]
            require_within(name, axes[name][0], run.grid[name])
        for values in product(*axes.values()):
            point = dict(zip(axes, values, strict=True))
            one = replace(run, model=run.model.with_values(point), grid={}) if point else run
            yield point, self._view(spec, one, self.assumed | model.constants | point, names(expr))

    def _view(self, spec: Spec, run: RunSpec, constants: dict[str, float], used: tuple[str, ...]) -> View:
        entry, solved = self.setup.runs[spec["run"]], self.library.get(run, self.tighter)
        if any(name in entry["gives"] and name not in (*solved.start, *entry["grid"]) for name in used):
            solved = self.library.get(run, self.tighter, whole=True)
        start, knots = solved.start, solved.course.knots
        chosen = {*kind_named(run.kind).varies(run.model, run.settings), *run.model.changed_by_events}
        for name in used:
            if name not in start and (name in chosen or name not in (*constants, "pi")):
                raise InputError(f"there is no single {name!r}; the run gives {', '.join(map(str, start))}")
            if name in start and "doubt" in start[name].attrs:
                raise Undecided(start[name].attrs["doubt"])
        if "converged" in start and "converged" not in used and not start["converged"].to_numpy().all():
            raise Undecided(f"the run {spec['run']} did not converge")
        where = {
            dim: text if dim not in start or start[dim].dtype.kind in "UO" else self.number(text)
            for dim, text in spec["where"].items()
            if dim not in entry["grid"]
        }
        early = knots.size and knots[-1] < run.model.end * (1 - 1e-9) and run.settings.get("partial")
        unfinished = f"the run {spec['run']} breaks off at t = {knots[-1]:.4g}" if early else ""
        return View(
            solved,
            replace(run.model, parameters=constants, controls={}),
            where,
            spec.get("space"),
            self.tighter,
            unfinished,
        )
