"""From a claim's checks to its verdict: as printed, across its assumptions' ranges, and under each reading."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from itertools import groupby
from typing import Any

from hbvrep.claims.checks import carry_out
from hbvrep.claims.dependencies import assumptions_of, inputs_of, is_slow
from hbvrep.claims.misprints import misprints_of
from hbvrep.claims.part import Part, all_hold
from hbvrep.claims.ranges import Ranges, Survey
from hbvrep.claims.summary import joined, summarize
from hbvrep.claims.trial import Spec, Trial

_STRONGEST_FIRST = ("proof", "symbolic", "counterexample", "numeric", "sampled")
_VERDICTS = {True: "confirmed", False: "refuted", None: "open"}
Judged = list[tuple[Spec, list[Part]]]


def judge(claim: Spec, trial: Trial) -> dict[str, Any]:
    """The evidence on a claim that has checks. Its verdict speaks of the paper as printed."""
    judged = carry_all_out(claim["checks"], claim["combine"], trial)
    outcomes = [([inputs_of(check, trial) for check in claim["checks"]], _outcome(claim, judged, trial))]
    printed, readings = outcomes[0][1], {}
    for reading in trial.setup.readings:
        under, checks = replace(trial, reading=reading), claim["under"].get(reading, claim["checks"])
        inputs = [inputs_of(check, under) for check in checks]
        if (outcome := next((found for known, found in outcomes if known == inputs), None)) is None:
            outcome = _outcome(claim, carry_all_out(checks, claim["combine"], under), under)
            outcomes.append((inputs, outcome))
        readings[reading] = outcome | {"changed": outcome is not printed}
    misprints = [
        {"label": spec["label"], **misprints_of(spec, trial)}
        for spec, parts in judged
        if spec["kind"] == "number" and parts[0].holds is False
    ]
    return printed | {"readings": readings, "misprints": misprints}


def carry_all_out(checks: list[Spec], combine: str, trial: Trial) -> Judged:
    """Every check, or with `combine: first` those of the first entry that is not open."""
    judged: Judged = []
    for _, entry in groupby(checks, key=lambda check: check["entry_number"]):
        found = [(check, _parts(check, trial)) for check in entry]
        if combine == "first" and _holds(found) is not None:
            return found
        judged += found
    return judged


def _parts(check: Spec, trial: Trial) -> list[Part]:
    if check["uses"]["runs"]:  # the library remembers each measure
        return carry_out(check, trial)
    return trial.library.remember(repr(inputs_of(check, trial)), lambda: carry_out(check, trial))


def _holds(judged: Judged) -> bool | None:
    return all_hold(part.holds for _, parts in judged for part in parts)


def _outcome(claim: Spec, judged: Judged, trial: Trial) -> dict[str, Any]:
    parts, holds = [part for _, parts in judged for part in parts], _holds(judged)
    ranges, assumptions = _across(judged, trial)
    if ranges.decisive is None:
        verdict = _VERDICTS[holds]
    elif any(_holds([one]) is None and not _ranged(one[0], trial) for one in judged):
        verdict, ranges = "open", Ranges()  # wherever the other checks hold, this one is still open
    else:
        verdict = "depends"
    deciding = [part for part in parts if part.holds is holds]
    ranks = [_STRONGEST_FIRST.index(part.basis) for part in deciding]
    single = parts[0].numbers.get("computed") if len(parts) == 1 and parts[0].offset is not None else None
    return {
        "summary": summarize(parts, ranges, trial.setup.assumptions),
        "verdict": verdict,
        # One failure refutes, so the strongest counts. A confirmation is as weak as its weakest part.
        "basis": _STRONGEST_FIRST[min(ranks) if holds is False else max(ranks)],
        "claimed": joined(parts, "claimed"),
        "computed": joined(parts, "computed"),
        "error": single and single.error,
        "holds_as_assumed": holds,
        "parts": [part.to_dict() for part in parts],
        "assumptions": trial.setup.among([*claim["assumes"], *assumptions]),
        **asdict(ranges),
    }


def _ranged(check: Spec, trial: Trial) -> list[str]:
    """A search cannot turn: at other values it could only come back empty."""
    used = (name for some in assumptions_of(check, trial) for name in some if check["kind"] != "sampled")
    return [name for name in used if trial.setup.assumptions[name]["range"]]


def _across(judged: Judged, trial: Trial) -> tuple[Ranges, set[str]]:
    """What the ranges show, and the assumptions that the checks rest on."""
    uses = [assumptions_of(check, trial) for check, _ in judged]
    measured, thresholds = ({name for use in uses for name in use[i]} for i in (0, 1))
    varying = [one for one in judged if _ranged(one[0], trial)]
    fixed = [one for one in judged if not _ranged(one[0], trial)]
    if not varying or _holds(fixed) is False or _holds(judged) is None:
        return Ranges(), measured | thresholds
    ranged = trial.setup.among(name for check, _ in varying for name in _ranged(check, trial))
    # Those that need a solve come first, so that claims on the same runs try the same values of them.
    solved = [name for name in ranged if name in measured]

    def at(values: Mapping[str, float], rough: bool) -> list[Part]:
        tried = replace(trial, assuming=values, rough=rough)
        return [part for check, _ in varying for part in _parts(check, tried)]

    survey = Survey(
        at,
        [part for _, parts in varying for part in parts],
        {name: trial.setup.assumptions[name] for name in dict.fromkeys([*solved, *ranged])},
        len(solved) if any(is_slow(check, trial) for check, _ in varying) else 0,
    )
    searched = {name for check, _ in fixed for name in assumptions_of(check, trial)[0]}
    idle = survey.idle([name for name in solved if name not in thresholds])
    return survey.survey(idle), (measured - set(idle)) | thresholds | searched
