"""Cost and disease burden for every subset of the controls."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

from hbvrep.model.expression import names
from hbvrep.model.model import Model
from hbvrep.model.parser import parse
from hbvrep.model.validation import Formula
from hbvrep.papers.premises import Premises, model_names
from hbvrep.papers.scope import Scope
from hbvrep.runs.kind import Run, Settings
from hbvrep.runs.kinds.optimize import CHECKED, Optimize, require_cost

if TYPE_CHECKING:
    import xarray as xr

    from hbvrep.solvers.course import Course

_RATES = ("cases", "cost")
_ECONOMICS = ("cases", "averted", "spent", "acer", "icer", "dominated")


class Strategies(Run):
    """The optimum for every subset of the controls, along the dimension `strategy`, and its cost-effectiveness.

    `burden` is the integral of the infected states, and `mean_control` each `control`'s mean. `averted` counts
    the `cases` fewer than with no control, and `spent` is the cost. `acer` is the cost for each case averted, and
    `icer` that for each one beyond the next cheaper efficient strategy. `dominated` is 0 for an efficient
    strategy, 1 if another does better, 2 if a mix of two does, and 3 if it equals a simpler one.
    """

    gives = (*CHECKED, "feasible", "burden", "mean_control", "control", *_ECONOMICS)
    needs = Optimize.needs
    uses = Optimize.uses
    kind: Literal["strategies"]
    cases: Formula | None = None
    """The rate whose integral counts the cases. By default, the sum of the new infections."""
    cost: Formula | None = None
    """The rate of spending. By default, what the controls add to the objective, or else the first budget."""

    def resolve(self, scope: Scope, model: Model, premises: Premises) -> Settings:
        require_cost(scope, model)
        known = [*model_names(model), "t"]
        return {key: scope(key).expression(text, known) for key in _RATES if (text := getattr(self, key))}

    @classmethod
    def keeps(cls, settings: Settings) -> Iterable[str]:
        return names(*(parse(settings[key]) for key in _RATES if settings.get(key)))


def compute(
    model: Model, *, cases: str | None = None, cost: str | None = None, tighter: int = 0
) -> xr.Dataset:
    from hbvrep.solvers.control.optimize import TOLERANCE
    from hbvrep.solvers.control.strategies import strategies

    counted, spent = (parse(text) if text else None for text in (cases, cost))
    return strategies(
        model, cases=counted, cost=spent, tolerance=TOLERANCE / 100**tighter, checked=tighter >= 0
    )


def course(model: Model, *, tighter: int = 0, cases: str | None = None, cost: str | None = None) -> Course:
    from hbvrep.solvers.course import Course

    return Course(compute(model, cases=cases, cost=cost, tighter=tighter))
