"""Global sensitivity of R0, beside the local indices."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field

from hbvrep.model.model import Model
from hbvrep.model.validation import Interval, Positive, Symbol
from hbvrep.papers.premises import Premises
from hbvrep.papers.scope import Scope
from hbvrep.runs.kind import Settings, Standard
from hbvrep.runs.steady import Steady

if TYPE_CHECKING:
    import xarray as xr

    from hbvrep.solvers.course import Course


class Uncertainty(Steady):
    """Global sensitivity of R0. An assumed parameter takes its assumption's range."""

    gives = ("R0", "index", "prcc", "sobol_first", "sobol_total", "sampled", "share_above_one")
    needs = ("infected",)
    standard = Standard(
        "uncertainty",
        "global-sensitivity",
        "How sure is R0? Its spread over the stated ranges, with PRCC and Sobol indices beside the local ones.",
    )
    kind: Literal["uncertainty"]
    spread: Annotated[Positive, Field(lt=1)] = 0.5
    """Every other parameter varies by this share on either side of its value."""
    ranges: dict[Symbol, Interval] = Field(default_factory=dict)
    """Ranges that replace those."""
    doublings: Annotated[int, Field(ge=6, le=16)] = 12
    """The number of samples is 2 to this power."""
    seed: Annotated[int, Field(ge=0)] = 0
    """The seed of the samples."""

    def resolve(self, scope: Scope, model: Model, premises: Premises) -> Settings:
        super().resolve(scope, model, premises)
        assumed = {
            n: a["range"] for n, a in premises.assumptions.items() if a["range"] and n in model.parameters
        }
        stated = scope("ranges").picks("parameter", self.ranges, model.parameters)
        return {"ranges": assumed | dict(zip(stated, map(list, self.ranges.values()), strict=True))}


def compute(
    model: Model, *, spread: float, ranges: dict[str, list[float]], doublings: int, seed: int
) -> xr.Dataset:
    from hbvrep.analysis.reproduction import r0, r0_over, sensitivity
    from hbvrep.analysis.uncertainty import global_sensitivity

    local = sensitivity(model)
    flat = not any(local.values())
    # A parameter whose local index is 0 does not enter R0, or is itself 0 and has no spread.
    varied = {
        name: ranges.get(name) or sorted([value * (1 - spread), value * (1 + spread)])
        for name, value in model.parameters.items()
        if name in ranges or (value and (flat or not abs(local[name]) <= 1e-9))
    }
    run = global_sensitivity(lambda values: r0_over(model, values), varied, samples=2**doublings, seed=seed)
    return run.assign(
        R0=r0(model),
        index=("parameter", [local[name] for name in varied]),
        share_above_one=(run.sampled > 1).mean(),
    )


def course(model: Model, *, tighter: int = 0, doublings: int, **settings: Any) -> Course:
    """Each step tighter takes four times the samples, which shows a claim the error of sampling."""
    from hbvrep.solvers.course import Course

    return Course(compute(model, doublings=doublings + 2 * tighter, **settings))
