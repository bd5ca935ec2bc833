"""An inequality between measures."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Literal

from hbvrep.claims.check import Check, Measure, Relation
from hbvrep.claims.part import Part, digits_to_tell_apart, listed, shown
from hbvrep.model.expression import names
from hbvrep.model.relation import parse_relation
from hbvrep.model.validation import Symbol
from hbvrep.papers.types import Text

if TYPE_CHECKING:
    from hbvrep.claims.trial import Spec, Trial


class ComparisonCheck(Check):
    """An inequality between measures of one run or several."""

    kind: Literal["comparison"]
    let: dict[Symbol, Measure]
    """Named measures."""
    holds: Relation
    """The inequality, in those names and assumptions."""
    words: Text | None = None
    """The measures in a neutral sentence, with `{name}` for each value. Without it they are listed."""


def judge(relation: str, values: Mapping[str, float]) -> tuple[bool, float]:
    """Whether `relation` holds, and by what share of its larger side."""
    from hbvrep.claims.trial import compare
    from hbvrep.model.numeric import evaluate_array

    left, sign, right = parse_relation(relation)
    sides = [float(evaluate_array(side, values)) for side in (left, right)]
    holds, margin = compare(sides[0], sign, sides[1], left)
    return bool(holds), margin / (max(map(abs, sides)) or 1.0)


def used(*relations: str) -> tuple[str, ...]:
    return tuple(
        name for name in names(*(side for r in relations for side in parse_relation(r)[::2])) if name != "pi"
    )


def check(spec: Spec, trial: Trial) -> list[Part]:
    values = trial.assumed | trial.measures(spec)
    holds, margin = judge(spec["holds"], values)
    found = {name: values[name] for name in used(spec["holds"]) if name in spec["let"]}
    digits = digits_to_tell_apart(*found.values(), most=5)  # no optimum is known to more
    words = re.sub(r"\{(\w+)\}", lambda match: shown(values[match[1]], digits), spec["words"] or "")
    return [Part(spec["label"], holds, "numeric", spec["holds"], words or listed(found, digits), margin)]
