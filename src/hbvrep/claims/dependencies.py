"""What a check's outcome can turn on: its inputs under a reading, and the assumptions behind it."""

from dataclasses import replace
from typing import Any

from hbvrep.claims.trial import Spec, Trial
from hbvrep.runs.kind import kind_named


def inputs_of(check: Spec, trial: Trial) -> list[Any]:
    """All that a reading could change. A statement about all values does not read the models' own."""
    models = [trial.model(name) for name in check["uses"]["models"]]
    initial = any(one.get("derive") == "initial" for one in (check, *check.get("let", {}).values()))
    return [
        check,
        *(trial.run(run)[0] for run in check["uses"]["runs"]),
        *(
            replace(
                model,
                name="",
                parameters={name: model.parameters.get(name) for name in check.get("fixed", ())},  # type: ignore[misc]
                initial=model.initial if initial else {},
            )
            for model in models
        ),
    ]


def assumptions_of(check: Spec, trial: Trial) -> tuple[list[str], list[str]]:
    """Those that move the check's numbers, and those that move what the numbers are held against."""
    setup, uses = trial.setup, check["uses"]
    through_runs = [name for run in uses["runs"] for name in setup.rests_on(run, trial.reading)]
    settled = {*uses["varies"], *(setup.readings[trial.reading]["set"] if trial.reading else ())}
    return setup.among({*through_runs, *uses["measures"]} - settled), setup.among(
        {*uses["thresholds"]} - settled
    )


def is_slow(check: Spec, trial: Trial) -> bool:
    """Whether one trial of it is a proof, a sweep, an optimization or a solve in space."""
    specs = [trial.run(run)[1] for run in check["uses"]["runs"]]
    return not specs or any(
        spec.grid or {"time", "space"} <= {*kind.uses} or [*kind.varies(spec.model, spec.settings)]
        for spec in specs
        for kind in [kind_named(spec.kind)]
    )
