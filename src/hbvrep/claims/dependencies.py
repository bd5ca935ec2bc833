"""What a check uses: its runs, and the assumptions behind it."""

from typing import Any

from hbvrep.model.parser import NAME
from hbvrep.runs.setup import Setup

LABELLED = ("state", "by", "parameter", "scheme", "strategy")  # dimensions that are selected by name


def _selections(check: dict[str, Any]) -> list[dict[str, Any]]:
    return [check] if check["kind"] == "inequality" else list(check.get("let", {}).values())


def runs_of(check: dict[str, Any]) -> list[str]:
    return list(dict.fromkeys(one["run"] for one in _selections(check)))


def check_rests_on(check: dict[str, Any], setup: Setup, reading: str | None) -> list[str]:
    """An identity holds or fails for all values, and a sampled value is no longer assumed."""
    if check["kind"] == "identity":
        return []
    texts = [check.get(key) for key in ("holds", "value", "within")] + check.get("given", [])
    for one in _selections(check):
        texts += [
            one.get("of"),
            one.get("band"),
            *(v for dim, v in one["where"].items() if dim not in LABELLED),
        ]
    named = {name for text in texts if text for name in NAME.findall(text)} - set(check.get("let", ()))
    through_runs = {name for run in runs_of(check) for name in setup.rests_on(run, reading)}
    # A state named in an expression is its course in time, not its assumed initial value.
    named -= {state for model in setup.models.values() for state in model.states}
    return setup.among((named | through_runs) - set(check.get("vary", ())))
