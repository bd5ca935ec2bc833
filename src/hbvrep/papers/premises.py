"""A paper's models, and the assumptions and readings that vary them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from hbvrep.model.model import Model
from hbvrep.model.spelling import declared_as


@dataclass(frozen=True)
class Premises:
    models: dict[str, Model]
    assumptions: dict[str, dict[str, Any]]
    readings: dict[str, dict[str, Any]]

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

    def among(self, candidates: Iterable[str]) -> list[str]:
        """Those of `candidates` that are assumptions, in the paper's order."""
        wanted = set(candidates)
        return [name for name in self.assumptions if name in wanted]


def apply(model: Model, values: Mapping[str, float]) -> Model:
    """`model` with those of `values` that it has a name for."""
    return model.with_values(
        {name: value for name, value in values.items() if declared_as(name, model.settable)}
    )


def model_names(model: Model) -> list[str]:
    return [*model.states, *model.constants, *model.definitions]
