"""An inequality between measures."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

from hbvrep.claims.check import Check, Data, Measure, Relation, Resolver
from hbvrep.claims.part import Part, listed
from hbvrep.claims.precision import Gap, Ruling, settle
from hbvrep.model.expression import names, to_text
from hbvrep.model.relation import parse_relation
from hbvrep.model.validation import Symbol
from hbvrep.papers.types import Text

if TYPE_CHECKING:
    from hbvrep.claims.trial import Spec, Trial

_PLACEHOLDER = re.compile(r"\{(\w+)\}")


class ComparisonCheck(Check):
    """An inequality between measures of one run or several."""

    kind: Literal["comparison"]
    let: dict[Symbol, Measure]
    """Named measures."""
    holds: Relation
    """The inequality, in those names and assumptions."""
    words: Text | None = None
    """The measures in a neutral sentence, with `{name}` for each value. Without it they are listed."""

    def resolve(self, spec: Data, resolver: Resolver) -> Data:
        for name in _PLACEHOLDER.findall(spec["words"] or ""):
            resolver.scope("words").pick("measure", name, spec["let"])
        holds = resolver.relation(spec["holds"], resolver.scope("holds"), list(spec["let"]))
        return spec | {"let": resolver.measures(spec), "holds": holds}


def compare(relation: str, measures: Spec, trial: Trial, also: Iterable[str] = ()) -> Ruling:
    """Judge `relation` from those of `measures` that it uses. The numbers of the ruling `also` hold these."""
    left, sign, right = parse_relation(relation)
    low, high = map(to_text, (left, right) if "<" in sign else (right, left))
    used = {name: measures[name] for name in (*names(left, right), *also) if name in measures}
    given = all(one["take"] in (None, "initial") and "t" not in one["where"] for one in used.values())

    def gap(trial: Trial) -> Gap:
        numbers = trial.measures({"let": used})
        sides = (trial.number(side, {**trial.changes, **numbers}) for side in (low, high))
        return Gap(next(sides), next(sides), "=" not in sign, numbers, given=given)

    return settle(gap, trial)


def check(spec: Spec, trial: Trial) -> list[Part]:
    words = spec["words"] or ""
    ruling = compare(spec["holds"], spec["let"], trial, _PLACEHOLDER.findall(words))
    found = _PLACEHOLDER.sub(lambda match: str(ruling.numbers[match[1]]), words) or listed(ruling.numbers)
    return [
        Part(
            spec["label"],
            ruling.holds,
            "numeric",
            spec["holds"],
            found,
            ruling.margin,
            numbers=ruling.numbers,
        )
    ]
