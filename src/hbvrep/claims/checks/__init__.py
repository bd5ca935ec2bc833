"""One module per kind of check: a `Check` with its keys and docs, and `check(spec, trial)`, which judges it.

Every call of Snakemake imports these, so numerical libraries are imported inside functions.
"""

from dataclasses import replace
from functools import cache
from importlib import import_module
from typing import Any

from hbvrep.claims.part import Part, Undecided
from hbvrep.papers.kinds import kind_in


@cache
def module_of(kind: str) -> Any:
    return import_module(kind_in(__name__, kind).__module__)


def carry_out(spec: dict[str, Any], trial: Any) -> list[Part]:
    try:
        parts = module_of(spec["kind"]).check(spec, trial)
    except Undecided as reason:
        claimed = next((text for key in ("holds", "printed") if isinstance(text := spec.get(key), str)), "")
        return [
            Part(spec["label"], None, "numeric" if spec["uses"]["runs"] else "symbolic", claimed, str(reason))
        ]
    return [_left_open(part) if spec["sufficient"] and part.holds is False else part for part in parts]


def _left_open(part: Part) -> Part:
    if isinstance(part.computed, str):
        part = replace(
            part, computed=f"a stronger statement fails, which leaves this one open: {part.computed}"
        )
    return replace(part, holds=None)
