"""From a run's name, a reading and changed values to exactly what a solver needs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from hbvrep.model.expression import evaluate, names
from hbvrep.model.model import Model
from hbvrep.model.parser import parse
from hbvrep.papers.premises import Premises, apply
from hbvrep.runs.kind import kind_named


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
class Setup(Premises):
    """A paper's premises and its checked runs, as plain data."""

    runs: dict[str, dict[str, Any]]
    _resolved: dict[tuple[str, str | None], RunSpec] = field(default_factory=dict, init=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        models = {name: model.to_dict() for name, model in self.models.items()}
        return {
            "models": models,
            "assumptions": self.assumptions,
            "readings": self.readings,
            "runs": self.runs,
        }

    @staticmethod
    def from_dict(data: Mapping[str, Any]) -> Setup:
        models = {name: Model.from_dict(model) for name, model in data["models"].items()}
        return Setup(models, data["assumptions"], data["readings"], data["runs"])

    def only(self, runs: Iterable[str], models: Iterable[str]) -> Setup:
        """What is needed to solve `runs` and to read `models`, under any reading, without the wording."""
        kept = {run: self.runs[run] for run in runs}
        wanted = {*models, *(entry["model"] for entry in kept.values())}
        wanted |= {one["models"].get(name) for one in self.readings.values() for name in wanted}
        assumptions, readings = (
            {name: one | {"reason": ""} for name, one in some.items()}
            for some in (self.assumptions, self.readings)
        )
        return Setup(
            {name: m for name, m in self.models.items() if name in wanted}, assumptions, readings, kept
        )

    def full_model(
        self, run: str, reading: str | None = None, changes: Mapping[str, float] | None = None
    ) -> Model:
        """A run's model. Its own `set` overrides the reading, and `changes` override both."""
        entry, values = self.runs[run], self.values(changes or {})
        own = {name: evaluate(parse(text), values) for name, text in entry["set"].items()}
        return apply(self.model(entry["model"], reading), own | dict(changes or {}))

    def resolve(
        self,
        run: str,
        reading: str | None = None,
        changes: Mapping[str, float] | None = None,
        keep: Sequence[str] = (),
    ) -> RunSpec:
        """The run with only the parts of its model that it uses, so that no other change reruns it."""
        if not (changes or keep) and (run, reading) in self._resolved:
            return self._resolved[run, reading]
        entry, model = self.runs[run], self.full_model(run, reading, changes)
        kind, settings = kind_named(entry["kind"]), entry["settings"]
        model = kind.narrowed(model, settings).pruned(keep=(*keep, *entry["grid"], *kind.keeps(settings)))
        spec = RunSpec(entry["kind"], model, settings, entry["grid"])
        return spec if changes or keep else self._resolved.setdefault((run, reading), spec)

    def rests_on(self, run: str, reading: str | None = None) -> list[str]:
        """The assumptions that a run's result depends on."""
        entry, spec = self.runs[run], self.resolve(run, reading)
        kind = kind_named(spec.kind)
        fixed = {*entry["set"], *entry["grid"], *kind.varies(spec.model, spec.settings)}
        starts = spec.model.states if spec.model.initial else ()
        read = {*names(*spec.model.expressions().values()), *kind.keeps(spec.settings)}
        unused = {control for control in spec.model.controls if control not in read}
        used = {*spec.model.constants, *starts} - fixed - unused
        return self.among({*used, *names(*map(parse, entry["set"].values())), *entry["assumes"]})
