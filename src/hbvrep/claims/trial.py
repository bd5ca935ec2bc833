"""One setting in which checks are tried: a reading, and values changed from the paper's."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import xarray as xr

from hbvrep.claims.library import Library
from hbvrep.claims.reduce import over_space, over_time, select
from hbvrep.errors import ComputationError, InputError
from hbvrep.model.expression import Expr, evaluate, names, to_text
from hbvrep.model.numeric import evaluate_array
from hbvrep.model.parser import parse
from hbvrep.runs.setup import Setup

Spec = dict[str, Any]
_SIGNS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


@dataclass(frozen=True)
class Trial:
    setup: Setup
    library: Library
    reading: str | None = None
    changes: Mapping[str, float] = field(default_factory=dict)

    def changed(self, changes: Mapping[str, float]) -> Trial:
        return replace(self, changes={**self.changes, **changes})

    @property
    def assumed(self) -> dict[str, float]:
        return self.setup.values(self.changes)

    def number(self, text: str, measured: Mapping[str, float] | None = None) -> float:
        return float(evaluate_array(parse(text), {**self.assumed, **(measured or {})}))

    def arrays(self, spec: Spec, *expressions: Expr) -> list[xr.DataArray]:
        """Each expression over the part of `spec`'s run that its `where` selects."""
        run = self.library.get(self.setup.resolve(spec["run"], self.reading, self.changes))
        model = self.setup.full_model(spec["run"], self.reading, self.changes)
        values: dict[str, Any] = self.assumed | model.constants
        written_out = [model.inline(expr) for expr in expressions]
        for name in names(*written_out):
            if name in run.variables:
                values[name] = run[name]
            elif name not in (*values, "pi"):
                raise InputError(
                    f"the run {spec['run']!r} gives no {name!r}; it has {', '.join(map(str, run))}"
                )
        where = {
            dim: text
            if dim not in run.coords or run[dim].dtype.kind in "UO"
            else evaluate(parse(text), self.assumed)
            for dim, text in spec["where"].items()
        }
        results = xr.broadcast(*(xr.DataArray(evaluate_array(expr, values)) for expr in written_out))
        return [select(result, where) for result in results]

    def measure(self, spec: Spec) -> float:
        [data] = self.arrays(spec, parse(spec["of"]))
        data = over_time(over_space(data, spec["space"]), spec["take"], self.number(spec["band"]))
        if data.ndim:
            left = ", ".join(map(str, data.dims))
            raise InputError(
                f"{spec['of']} in {spec['run']!r} still varies over {left}: add 'where', 'space' or 'take'"
            )
        return float(data)

    def measures(self, spec: Spec) -> dict[str, float]:
        return {name: self.measure(one) for name, one in spec["let"].items()}


def compare(left: Any, sign: str, right: Any, what: Expr) -> tuple[Any, Any]:
    """Whether `left sign right`, and by how much. An undefined side is an error, never a verdict."""
    if np.isnan(left).any() or np.isnan(right).any():
        raise ComputationError(f"the comparison of {to_text(what)} is undefined (NaN)")
    return _SIGNS[sign](left, right), right - left if "<" in sign else left - right
