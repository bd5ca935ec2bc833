"""From a run's name, a reading and changed values to exactly what a solver needs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from hbvrep.model.expression import evaluate, names
from hbvrep.model.model import Model
from hbvrep.model.parser import parse
from hbvrep.model.spelling import declared_as

_CONTROL_KINDS = ("optimize", "procedure", "strategies")
_TIME_KINDS = ("simulate", "diffuse", "convergence", *_CONTROL_KINDS)
_SPACE_KINDS = ("diffuse", "convergence", "amplification", "dispersion")


@dataclass(frozen=True)
class RunSpec:
    """A run with nothing left to look up. Equal specs give equal results."""

    kind: str
    model: Model
    settings: dict[str, Any]
    grid: dict[str, list[float]]

    def to_dict(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "model": self.model.to_dict(),
            "settings": self.settings,
            "grid": self.grid,
        }

    @staticmethod
    def from_dict(data: Mapping[str, Any]) -> RunSpec:
        return RunSpec(data["kind"], Model.from_dict(data["model"]), data["settings"], data["grid"])


@dataclass(frozen=True)
class Setup:
    """A paper's checked models, runs, assumptions and readings, as plain data."""

    models: dict[str, Model]
    runs: dict[str, dict[str, Any]]
    assumptions: dict[str, dict[str, Any]]
    readings: dict[str, dict[str, Any]]

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"models": {name: model.to_dict() for name, model in self.models.items()}}

    @staticmethod
    def from_dict(data: Mapping[str, Any]) -> Setup:
        models = {name: Model.from_dict(model) for name, model in data["models"].items()}
        return Setup(models, data["runs"], data["assumptions"], data["readings"])

    def values(self, changes: Mapping[str, float]) -> dict[str, float]:
        """The assumed values that no model holds."""
        own = (
            name for name, one in self.assumptions.items() if one["value"] is not None and not one["in_model"]
        )
        return {name: changes.get(name, self.assumptions[name]["value"]) for name in own}

    def model(self, name: str, reading: str | None = None) -> Model:
        if reading is None:
            return self.models[name]
        differences = self.readings[reading]
        return apply(self.models[differences["models"].get(name, name)], differences["set"])

    def full_model(
        self, run: str, reading: str | None = None, changes: Mapping[str, float] | None = None
    ) -> Model:
        """A run's model. Its own `set` overrides the reading, and `changes` override both."""
        entry, values = self.runs[run], self.values(changes or {})
        own = {name: evaluate(parse(text), values) for name, text in entry["set"].items()}
        return apply(self.model(entry["model"], reading), own | dict(changes or {}))

    def resolve(
        self, run: str, reading: str | None = None, changes: Mapping[str, float] | None = None
    ) -> RunSpec:
        """The run with only the parts of its model that it uses, so that no other change reruns it."""
        entry, model = self.runs[run], self.full_model(run, reading, changes)
        kind, settings = entry["kind"], entry["settings"]
        if kind not in _CONTROL_KINDS:
            model = replace(model, objective=None)
        if kind not in _TIME_KINDS:
            model = replace(model, initial={}, end=model.step or 1.0)
        if kind not in _SPACE_KINDS:
            model = replace(model, diffusion={})
        stepped = (
            settings.get("method", settings.get("scheme", "accurate")) != "accurate" or kind == "convergence"
        )
        model = replace(model, name="model", step=model.step if stepped else None)
        printed = [
            *settings.get("adjoint", {}).values(),
            *settings.get("laws", {}).values(),
            settings.get("formula"),
        ]
        keep = (*entry["grid"], *settings.get("over", ()), *names(*(parse(text) for text in printed if text)))
        return RunSpec(kind, model.pruned(keep=keep), settings, entry["grid"])

    def rests_on(self, run: str, reading: str | None = None) -> list[str]:
        """The assumptions that a run's result depends on."""
        entry, spec = self.runs[run], self.resolve(run, reading)
        free = spec.settings.get("controls")
        optimized = (spec.model.controls if free is None else free) if spec.kind in _CONTROL_KINDS else ()
        fixed = {*entry["set"], *entry["grid"], *spec.settings.get("over", ()), *optimized}
        starts = spec.model.states if spec.model.initial else ()
        used = {*spec.model.constants, *starts} - fixed
        return self.among({*used, *names(*map(parse, entry["set"].values())), *entry["assumes"]})

    def among(self, candidates: Iterable[str]) -> list[str]:
        """Those of `candidates` that are assumptions, in the paper's order."""
        wanted = set(candidates)
        return [name for name in self.assumptions if name in wanted]


def apply(model: Model, values: Mapping[str, float]) -> Model:
    """`model` with those of `values` that it has a name for."""
    return model.with_values(
        {name: value for name, value in values.items() if declared_as(name, model.settable)}
    )
