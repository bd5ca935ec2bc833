"""An outcome in a sentence or two."""

import re
from collections.abc import Mapping
from itertools import groupby
from typing import Any

from hbvrep.claims.part import Part, digits_to_tell_apart, shown

_LONGEST = 110  # characters of a formula that still belong in a sentence


def summarize(parts: list[Part], turns: list[dict[str, Any]], assumptions: Mapping[str, Any]) -> str:
    failing = [part for part in parts if not part.holds]
    if failing and len(parts) > 1:
        text = f"{len(failing)} of {len(parts)} parts {'fail' if failing[1:] else 'fails'}"
        if failing[3:] and all(part.formulas and part.label for part in failing):
            text += f": the formulas for {', '.join(part.label for part in failing)}."
        else:
            text += f". {'; '.join(map(_part, failing))}."
    elif len(parts) > 1 and all(part.basis == "symbolic" for part in parts):
        text = f"{'Both' if len(parts) == 2 else f'All {len(parts)}'} formulas are identical to the derived ones."
    else:
        text = "; ".join(map(_part, parts)) + "."
        if not parts[0].label and re.match(r"[a-z]+ \w", text):  # words, and not a symbol
            text = text[0].upper() + text[1:]
    for name, points in groupby(turns, key=lambda turn: turn["assumption"]):
        text += (
            f" It holds for {name} {_holding(list(points))} (assumed: {shown(assumptions[name]['value'])})."
        )
    return text


def _part(part: Part) -> str:
    if not isinstance(part.computed, str):
        text = f"printed {part.claimed:g}, computed {shown(part.computed)}"
    elif part.formulas and len(part.computed) > _LONGEST:
        text = "differs from the derived formula"
    else:
        text = "identical to the derived formula" if part.computed == "identical" else part.computed
    if part.sizes:
        printed, derived = (shown(size, digits_to_tell_apart(*part.sizes)) for size in part.sizes)
        text += f" ({printed} against {derived} at the paper's values)"
    return f"{part.label}: {text}" if part.label and not text.startswith(f"{part.label} = ") else text


def _holding(turns: list[dict[str, Any]]) -> str:
    spans, start = [], None
    for turn in turns:
        at = shown(turn["at"])
        if turn["holds"] == "above":
            start = at
        else:
            spans.append(
                f"below {at}" if start is None else f"near {at}" if start == at else f"from {start} to {at}"
            )
            start = None
    return " or ".join([*spans, *([f"above {start}"] if start else [])])
