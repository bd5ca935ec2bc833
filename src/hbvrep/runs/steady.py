"""What the kinds of run on equilibria and R0 have in common."""

from dataclasses import replace

from hbvrep.analysis.totals import is_closed
from hbvrep.model.model import Model
from hbvrep.papers.premises import Premises
from hbvrep.papers.scope import Scope
from hbvrep.runs.kind import Run, Settings


class Steady(Run):
    def resolve(self, scope: Scope, model: Model, premises: Premises) -> Settings:
        with scope.here():
            model.require_no_events("the analysis of equilibria and R0")
        return {}

    @classmethod
    def suits(cls, model: Model) -> bool:
        return super().suits(model) and not model.events

    @classmethod
    def narrowed(cls, model: Model, settings: Settings) -> Model:
        """The initial state matters only where it fixes a total, or is all there is to start a search from."""
        narrow = super().narrowed(model, settings)
        return replace(narrow, initial=model.initial) if not model.infected or is_closed(model) else narrow
