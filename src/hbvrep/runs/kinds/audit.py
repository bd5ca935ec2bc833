"""The eight standard theorems, proved or disproved."""

from __future__ import annotations

import json
from dataclasses import replace
from typing import TYPE_CHECKING, Literal

from hbvrep.model.model import Model
from hbvrep.runs.kind import Run, Settings, Standard

if TYPE_CHECKING:
    import xarray as xr


class Audit(Run):
    """By `theorem`, whether it `holds` for all parameters, and `at_values`: 1 if so, 0 if not, and NaN if open."""

    gives = ("holds", "at_values")
    standard = Standard(
        "audit",
        "audit",
        "The standard theorems of the model, for all positive parameters within its domain, and at its own values.",
    )
    kind: Literal["audit"]

    @classmethod
    def suits(cls, model: Model) -> bool:
        return bool(model.infected)

    @classmethod
    def narrowed(cls, model: Model, settings: Settings) -> Model:
        """The initial state fixes any conserved total, and witnesses are sought near it."""
        return replace(super().narrowed(model, settings), initial=model.initial)


def compute(model: Model) -> xr.Dataset:
    import numpy as np
    import xarray as xr

    from hbvrep.proofs.audit import audit

    theorems = audit(model).to_dict()["theorems"]
    holds = [{"proved": 1, "disproved": 0}.get(one["status"]) for one in theorems.values()]
    columns = {"holds": holds, "at_values": [one["at_values"] for one in theorems.values()]}
    variables = {name: ("theorem", np.array(column, dtype=float)) for name, column in columns.items()}
    return xr.Dataset(variables, coords={"theorem": list(theorems)}, attrs={"theorems": json.dumps(theorems)})
