"""An inequality all along a run."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Literal

from pydantic import Field

from hbvrep.claims.check import Check, Data, Relation, Resolver
from hbvrep.claims.part import Basis, Part, Undecided, shown
from hbvrep.claims.precision import Gap, settle
from hbvrep.model.expression import Chain, names, to_text
from hbvrep.model.relation import parse_relation
from hbvrep.papers.types import Id, Text

if TYPE_CHECKING:
    from hbvrep.claims.trial import Spec, Trial


class InequalityCheck(Check):
    """An inequality at every time of a run, and along its other dimensions."""

    kind: Literal["inequality"]
    run: Id
    """The run."""
    holds: Relation
    """The inequality, in the names that a measure's `of` may use."""
    where: dict[str, Text] = Field(default_factory=dict)
    """Restricts the run, as in a measure."""

    def resolve(self, spec: Data, resolver: Resolver) -> Data:
        spec = resolver.selection(spec, resolver.scope)
        spec["holds"] = resolver.scope("holds").relation(spec["holds"], resolver.names_in(spec["run"]))
        resolver.note("measures", spec["holds"])
        return spec


def check(spec: Spec, trial: Trial) -> list[Part]:
    left, sign, right = parse_relation(spec["holds"])
    sides = (left, right) if "<" in sign else (right, left)
    low, high = map(trial.run(spec["run"])[0].inline, sides)
    room, unfinished = Chain("-", (high, low)), []

    def gap(trial: Trial) -> Gap:
        found = []
        for point, view in trial.views(spec, room):
            (least, *values), place = view.lowest(room, low, high)
            found.append((-math.inf if math.isnan(least) else least, values, point | place))
            unfinished.append("" if "t" in view.where else view.unfinished)
        _, (a, b), place = min(found, key=lambda one: one[0])
        numbers = dict(zip(map(to_text, sides), (a, b), strict=True))
        return Gap(a, b, "=" not in sign, numbers, given=not {**place, **view.where}.get("t"), place=place)

    ruling = settle(gap, trial)
    if ruling.holds and any(unfinished):
        raise Undecided(f"it holds until {max(unfinished)}")
    first, second = (ruling.numbers[to_text(side)] for side in (left, right))
    found = f"{'' if ruling.holds is False else 'closest: '}{to_text(left)} = {first}"
    if to_text(right) != str(second):
        found += f" against {second}"
    place = ", ".join(
        f"{k} = {v if isinstance(v, str) else shown(v, 6)}" for k, v in ruling.gap.place.items()
    )
    basis: Basis = "counterexample" if ruling.holds is False else "numeric"
    numbers = {to_text(side): ruling.numbers[to_text(side)] for side in (left, right) if names(side)}
    found += f" at {place}" if place else ""
    return [Part(spec["label"], ruling.holds, basis, spec["holds"], found, ruling.margin, numbers=numbers)]
