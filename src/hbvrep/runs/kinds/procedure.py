"""What a paper's own recipe gives."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal

from pydantic import Field

from hbvrep.model.expression import names
from hbvrep.model.model import Model
from hbvrep.model.parser import parse
from hbvrep.model.validation import Formula, Symbol, Symbols
from hbvrep.papers.premises import Premises, model_names
from hbvrep.papers.scope import Scope
from hbvrep.runs.kind import Run, Settings
from hbvrep.runs.kinds.optimize import require_cost

if TYPE_CHECKING:
    import xarray as xr

    from hbvrep.solvers.course import Course


class Procedure(Run):
    """The sweep with a paper's own adjoint equations, control laws and scheme, at the model's `time.step`."""

    gives = ("t", "objective", "converged")
    needs = ("controls", "step")
    uses = ("time", "control")
    kind: Literal["procedure"]
    adjoint: dict[Symbol, Formula]
    """The name of each adjoint variable, in state order, and its printed derivative."""
    laws: dict[Symbol, Formula]
    """Each control's printed formula, before it is clipped to the bounds."""
    scheme: Literal["rk4", "euler", "semi-implicit"] = "rk4"
    """How states and adjoints are stepped."""
    explicit: Symbols = Field(default_factory=list)
    """Adjoints whose right-hand side a first-order scheme takes at the later time level."""
    controls: Symbols | None = None
    """The controls to update, all by default."""

    def resolve(self, scope: Scope, model: Model, premises: Premises) -> Settings:
        require_cost(scope, model)
        if len(self.adjoint) != len(model.states):
            raise scope("adjoint").error(
                f"expected {len(model.states)} adjoint equations, one for each state"
            )
        if taken := [name for name in self.adjoint if name in model_names(model)]:
            raise scope("adjoint", taken[0]).error(f"{taken[0]!r} is already a name in the model")
        known = [*model_names(model), *self.adjoint, "t"]
        controls = scope("laws").picks("control", self.laws, model.controls)
        if missing := [name for name in self.controls or model.controls if name not in controls]:
            raise scope("laws").error(f"the control {missing[0]!r} has no law")
        laws = (scope("laws", name).expression(text, known) for name, text in self.laws.items())
        return {
            "adjoint": {
                name: scope("adjoint", name).expression(text, known) for name, text in self.adjoint.items()
            },
            "laws": dict(zip(controls, laws, strict=True)),
            "explicit": scope("explicit").picks("adjoint", self.explicit, self.adjoint),
        }

    @classmethod
    def keeps(cls, settings: Settings) -> Iterable[str]:
        return names(*map(parse, [*settings["adjoint"].values(), *settings["laws"].values()]))


def compute(model: Model, *, adjoint: dict[str, str], laws: dict[str, str], **options: Any) -> xr.Dataset:
    from hbvrep.solvers.control.procedure import follow_procedure

    return follow_procedure(
        model,
        adjoint={name: parse(text) for name, text in adjoint.items()},
        laws={name: parse(text) for name, text in laws.items()},
        step=model.step or model.end,
        **options,
    )


def course(model: Model, *, tighter: int = 0, **settings: Any) -> Course:
    """The recipe's steps are the subject, so only the fixed point and its true cost get tighter."""
    from hbvrep.solvers.control.procedure import TOLERANCE
    from hbvrep.solvers.course import Course

    return Course.of_steps(compute(model, tolerance=TOLERANCE / 30**tighter, **settings))
