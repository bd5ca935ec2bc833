"""An outcome in a sentence or two."""

import re
from collections.abc import Mapping
from decimal import Decimal
from itertools import groupby
from typing import Any

from hbvrep.claims.part import Part, all_hold, digits_to_tell_apart, listed, shown, shown_error
from hbvrep.claims.ranges import Ranges

_LONGEST = 110  # characters of a formula that still belong in a sentence


def summarize(parts: list[Part], ranges: Ranges, assumptions: Mapping[str, Any]) -> str:
    holds = all_hold(part.holds for part in parts)
    deciding = [part for part in parts if part.holds is holds]
    labels = ", ".join(part.label for part in deciding)
    every = "Both" if len(parts) == 2 else f"All {len(parts)}"
    if len(parts) == 1:
        text = _sentence(parts)
    elif not holds:
        verbs = ("is open", "are open") if holds is None else ("fails", "fail")
        count = every if deciding == parts else f"{len(deciding)} of {len(parts)}"
        text = f"{count} parts {verbs[len(deciding) > 1]}"
        if deciding[3:] and all(part.formulas and part.label for part in deciding):
            text += f": {labels}."
        elif deciding[2:] and all(part.proof for part in deciding):
            text += f"{'' if deciding == parts else f' ({labels})'}. For example, {_part(deciding[0])}."
        else:
            text += f". {_sentence(deciding)}"
    elif all(part.computed == "identical" for part in parts):
        text = f"{every} formulas are identical to the derived ones."
    elif not (rest := [part for part in parts if part.basis not in ("proof", "symbolic")]):
        text = f"{every} parts are proved."
    elif (proved := len(parts) - len(rest)) > 2:
        text = f"All parts hold, and {proved} of them are proved. {_sentence(rest)}"
    else:
        text = _sentence(parts)
    return " ".join([text, *_across(ranges, assumptions)])


def joined(parts: list[Part], key: str) -> str | float:
    """The `claimed` or `computed` side of every part."""
    if len(parts) == 1:
        return getattr(parts[0], key)
    texts = (_side(part, key) for part in parts)
    return "; ".join(
        f"{part.label}: {text}" if part.label else text for part, text in zip(parts, texts, strict=True)
    )


def _side(part: Part, key: str) -> str:
    if isinstance(value := getattr(part, key), str):
        return value
    return (
        str(part.numbers["computed"])
        if key == "computed"
        else shown(value, len(Decimal(repr(value)).as_tuple().digits))
    )


def _sentence(parts: list[Part]) -> str:
    text = "; ".join(map(_part, parts)) + "."
    words = not parts[0].label and re.match(r"(closest:|[a-z]+,?) [\w(]", text)  # and not a symbol
    return text[0].upper() + text[1:] if words else text


def _part(part: Part) -> str:
    error = max((number.error for number in part.numbers.values()), default=0.0)
    if not isinstance(part.computed, str):
        text = f"printed {_side(part, 'claimed')}, computed {part.numbers['computed'].text}"
    elif part.formulas and len(part.computed) > _LONGEST:
        text = "no eigenvalue" if part.computed.startswith("no eig") else "differs from the derived formula"
    else:
        text = "identical to the derived formula" if part.computed == "identical" else part.computed
        text += f" (error {shown_error(error)})" if error else ""
    if part.holds is None and part.numbers:
        text += ", which does not settle it"
    if part.sizes and len(set(part.sizes)) > 1:
        digits = digits_to_tell_apart(*part.sizes)
        text += f" ({' against '.join(shown(size, digits) for size in part.sizes)} at the paper's values)"
    return f"{part.label}: {text}" if part.label and not text.startswith(f"{part.label} = ") else text


def _across(ranges: Ranges, assumptions: Mapping[str, Any]) -> list[str]:
    sentences = []
    if ranges.contrary and ranges.share is not None:
        several, share = len(ranges.contrary) > 1, ranges.share
        if several and share in (0, 1):
            extent = (
                f"at {'all' if share else 'none'} of {ranges.tried - ranges.unsettled} points spread over"
            )
        else:
            extent = f"on {'about ' if several else ''}{shown(100 * share, 3 if 0.99 < share < 1 else 2)}% of"
        whose = f"the ranges of its assumptions, of which {ranges.decisive} matters most"
        sentences.append(f"It holds {extent} {whose if several else f'the range of {ranges.decisive}'}.")
        spans = [
            f"for {name} {_holding(list(points))} (assumed: {shown(assumptions[name]['value'])})"
            for name, points in groupby(ranges.turns, key=lambda turn: turn["assumption"])
        ]
        if spans:
            sentences.append(
                f"{'With the others as assumed, it' if several else 'It'} holds {', or '.join(spans)}."
            )
        else:
            sentences.append(f"None turns it alone, but it turns at {listed(ranges.contrary)}.")
    if ranges.unsettled:
        sentences.append(
            f"At {ranges.unsettled} of {ranges.tried} points of the ranges it could not be judged."
        )
    return sentences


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
