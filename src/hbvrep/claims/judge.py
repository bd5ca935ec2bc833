"""From a claim's checks to its verdict: as printed, across its assumptions' ranges, and under each reading."""

from dataclasses import replace
from typing import Any

from hbvrep.claims.checks import carry_out
from hbvrep.claims.checks.number import allowance, computed
from hbvrep.claims.checks.number import check as number
from hbvrep.claims.dependencies import check_rests_on, runs_of
from hbvrep.claims.misprints import search
from hbvrep.claims.part import Part, shown
from hbvrep.claims.ranges import turning_points
from hbvrep.claims.summary import summarize
from hbvrep.claims.trial import Spec, Trial

_STRONGEST_FIRST = ("symbolic", "counterexample", "numeric", "sampled")


def judge(claim: Spec, trial: Trial) -> dict[str, Any]:
    """The claim's record. Its verdict speaks of the paper as printed."""
    record = {key: claim[key] for key in ("where", "statement", "implied", "headline", "note", "figures")}
    if claim["untestable"]:
        empty: dict[str, Any] = {
            "parts": [],
            "turns": [],
            "assumptions": claim["assumes"],
            "readings": {},
            "misprints": [],
        }
        return record | {
            "verdict": "untestable",
            "basis": "none",
            "claimed": claim["statement"],
            "computed": claim["untestable"],
            "summary": claim["untestable"],
            **empty,
        }
    printed = _outcome(claim, trial)
    readings = {}
    for reading in trial.setup.readings:
        under = replace(trial, reading=reading)
        if changed := _inputs(claim, under) != _inputs(claim, trial):
            readings[reading] = _outcome(claim, under) | {"changed": changed}
        else:
            readings[reading] = printed | {"changed": changed}
    misprints = [
        {"label": spec["label"], **_misprints(spec, trial)}
        for spec in claim["checks"]
        if spec["kind"] == "number" and not number(spec, trial)[0].holds
    ]
    return record | printed | {"readings": readings, "misprints": misprints}


def _inputs(claim: Spec, trial: Trial) -> list[Any]:
    """All that a reading could change for this claim."""
    found: list[Any] = []
    for spec in claim["checks"]:
        found += [trial.setup.full_model(run, trial.reading) for run in runs_of(spec)]
        models = (
            trial.setup.model(spec[key], trial.reading) for key in ("model", "same_as") if spec.get(key)
        )
        found += [replace(model, name="", parameters={}, initial={}) for model in models]
    return found


def _outcome(claim: Spec, trial: Trial) -> dict[str, Any]:
    setup, checks = trial.setup, claim["checks"]
    found = [carry_out(spec, trial) for spec in checks]
    uses = [check_rests_on(spec, setup, trial.reading) for spec in checks]
    assumptions = setup.among([*claim["assumes"], *(name for used in uses for name in used)])
    turns = []
    for name in assumptions:
        bounds = setup.assumptions[name]["range"]
        # A check that fails whatever this value is settles the claim across its whole range.
        settled = any(
            name not in used and not all(p.holds for p in parts)
            for parts, used in zip(found, uses, strict=True)
        )
        if bounds and not settled:

            def at(value: float, name: str = name) -> list[Part]:
                tried = trial.changed({name: value})
                resting = (spec for spec, used in zip(checks, uses, strict=True) if name in used)
                return [part for spec in resting for part in carry_out(spec, tried)]

            if any(name in used for used in uses):
                points = turning_points(at, bounds, setup.assumptions[name]["value"])
                turns += [{"assumption": name, **point} for point in points]
    parts = [part for parts in found for part in parts]
    failing = [part for part in parts if not part.holds]
    ranks = [_STRONGEST_FIRST.index(part.basis) for part in failing or parts]
    return {
        "summary": summarize(parts, turns, setup.assumptions),
        "verdict": "depends" if turns else "refuted" if failing else "confirmed",
        # One failure refutes, so the strongest counts. A confirmation is as weak as its weakest part.
        "basis": _STRONGEST_FIRST[min(ranks) if failing else max(ranks)],
        "claimed": _joined(parts, "claimed"),
        "computed": _joined(parts, "computed"),
        "holds_as_assumed": not failing,
        "parts": [part.to_dict() for part in parts],
        "turns": turns,
        "assumptions": assumptions,
    }


def _joined(parts: list[Part], key: str) -> str | float:
    values = [getattr(part, key) for part in parts]
    if len(parts) == 1:
        return values[0]
    texts = (value if isinstance(value, str) else shown(value) for value in values)
    return "; ".join(
        f"{part.label}: {text}" if part.label else text for part, text in zip(parts, texts, strict=True)
    )


def _misprints(spec: Spec, trial: Trial) -> dict[str, Any]:
    """Only printed values can be misprinted, so assumed ones are left to their ranges."""
    values: dict[str, float] = {}
    for run in runs_of(spec):
        values = dict(trial.setup.resolve(run).model.parameters) | values
    values = {name: value for name, value in values.items() if name not in trial.setup.assumptions}
    return search(
        lambda changes: computed(spec, trial.changed(changes)),
        values,
        float(spec["printed"]),
        allowance(spec, trial),
    )
