"""Can a check that holds fail? Changes to the model or to what is printed, tried until one turns it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from hbvrep.claims.checks import carry_out
from hbvrep.claims.judge import carry_all_out
from hbvrep.claims.part import all_hold
from hbvrep.claims.statement import each_side
from hbvrep.claims.trial import Spec, Trial
from hbvrep.errors import ComputationError, InputError
from hbvrep.model.expression import Call, Expr, Number, rebuild, substitute, to_text
from hbvrep.model.model import Model
from hbvrep.model.parser import NAME, parse
from hbvrep.papers.premises import apply

_FACTORS = (10, 0.1, 1000, 0.001, 1e6, 1e-6)


def challenge(claim: Spec, trial: Trial) -> list[dict[str, Any]]:
    """If the claim holds as assumed: each check's `label`, and the `change` that turns it, or None."""
    judged = carry_all_out(claim["checks"], claim["combine"], trial)
    if not all_hold(part.holds for _, parts in judged for part in parts):
        return []
    return [{"label": check["label"], "change": _turning(check, trial)} for check, _ in judged]


def _turning(check: Spec, trial: Trial) -> str | None:
    check = check | {"sufficient": False}
    # A search that finds its example turns by finding none.
    turned = None if check["kind"] == "sampled" else False
    for change, spec, changed in _changes(check, trial):
        with suppress(ComputationError, InputError):  # a model that cannot be solved shows nothing
            if all(
                all_hold(part.holds for part in carry_out(spec, replace(changed, rough=rough))) is turned
                for rough in ((True, False) if check["uses"]["runs"] else (False,))
            ):
                return change
    return None


def _changes(check: Spec, trial: Trial) -> Iterator[tuple[str, Spec, Trial]]:
    """A relation is never merely reversed, since that would turn one that is true of any model."""
    for factor in (3.0, -3.0):
        for key in ("printed", "r0"):
            if check.get(key):
                yield f"`{key}` is changed", check | {key: _misprinted(check[key], factor)}, trial
    if check["kind"] == "theorem" and not check["about"]:  # both of its sides are printed formulas
        for shift in ("+ 1", "- 1") if check["holds"] else ():
            texts = [f"{text} {shift}" for text in check["holds"]]
            yield f"the right side of `holds` gains {shift}", check | {"holds": texts}, trial
    # An order belongs to a scheme, so no model turns it, and each one tried costs a whole convergence study.
    if orders := {name for name, one in check.get("let", {}).items() if one.get("of") == "order"}:
        for shift in ("- 2", "+ 2"):
            text = _shifted(check["holds"], orders, shift)
            yield f"the order gains {shift}", check | {"holds": text}, trial
    yield from ((change, check, changed) for change, changed in _other_runs(check, trial))
    # Edits turn a course sooner, but an analysis has to derive each edited model anew.
    timed = any(trial.run(run)[1].model.initial for run in check["uses"]["runs"])
    for find in (_other_models, _other_values) if timed else (_other_values, _other_models):
        yield from ((change, check, changed) for change, changed in find(check, trial))
    for key in ("holds", "invariant"):
        for factor in (2, 0.5) if check.get(key) else ():
            texts = [_scaled(text, factor) for text in _listed(check[key])]
            spec = check | {key: texts if isinstance(check[key], list) else texts[0]}
            yield f"the numbers in `{key}` are multiplied by {factor:g}", spec, trial
    if check.get("given"):
        yield "the conditions are dropped", check | {"given": []}, trial


def _other_runs(check: Spec, trial: Trial) -> Iterator[tuple[str, Trial]]:
    """Where runs are compared, one that switches parameters off gets them at ten times the model's values."""
    setup, compared = trial.setup, check["uses"]["runs"]
    for name in compared if len(compared) > 1 else ():
        run = setup.runs[name]
        values = setup.models[run["model"]].parameters
        off = [key for key, text in run["set"].items() if values.get(key) and parse(text) == Number(0.0)]
        if raised := {key: repr(10 * values[key]) for key in off}:
            runs = setup.runs | {name: run | {"set": run["set"] | raised}}
            change = f"in the run {name}, {', '.join(raised)} rise from 0 to ten times the model's values"
            yield change, Trial(replace(setup, runs=runs), trial.library)


def _other_models(check: Spec, trial: Trial) -> Iterator[tuple[str, Trial]]:
    runs = [trial.setup.runs[run]["model"] for run in check["uses"]["runs"]]
    for name in dict.fromkeys([*check["uses"]["models"], *runs]):
        for change, model in _edits(trial.setup.models[name], _mentioned(check)):
            setup = replace(trial.setup, models=trial.setup.models | {name: model})
            yield f"in {name}, {change}", Trial(setup, trial.library)


def _other_values(check: Spec, trial: Trial) -> Iterator[tuple[str, Trial]]:
    models = [trial.run(run)[1].model for run in check["uses"]["runs"]]
    for state in dict.fromkeys(
        state for model in models for state in model.initial if state in _mentioned(check)
    ):
        for start in (-1, 1000):
            yield f"{state} starts at {start}", trial.changed({state: start})
    values = {name: value for model in models for name, value in model.parameters.items() if value}
    for factor in _FACTORS:
        for name, value in values.items():
            yield f"{name} is multiplied by {factor:g}", trial.changed({name: value * factor})


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _mentioned(check: Spec) -> set[str]:
    stated = [check.get("holds"), *(one.get("of") for one in check.get("let", {}).values())]
    return set(NAME.findall(str(stated)))


def _misprinted(printed: Any, factor: float) -> Any:
    if isinstance(printed, dict):
        return {name: _misprinted(one, factor) for name, one in printed.items()}
    if isinstance(printed, list):
        return [one and _misprinted(one, factor) for one in printed]
    with suppress(ValueError):
        return f"{float(printed) * factor or factor:.6e}"
    return f"{factor}*({printed})" if factor > 0 else f"({printed}) + {factor}"


def _shifted(relation: str, names: set[str], shift: str) -> str:
    shifted = {name: parse(f"{name} {shift}") for name in names}
    return each_side(relation, lambda side: to_text(substitute(parse(side), shifted)))


def _scaled(relation: str, factor: float) -> str:
    def scaled(node: Expr) -> Expr:
        return Number(node.value * factor) if isinstance(node, Number) else node

    return each_side(relation, lambda side: to_text(rebuild(parse(side), scaled)))


def _edits(model: Model, first: set[str]) -> Iterator[tuple[str, Model]]:
    """Each equation with a term added or its sign changed. Those in `first` come first."""
    for state in sorted(model.states, key=lambda state: state not in first):
        rate = to_text(model.equations[state])
        edits = {f"gains {term}": f"{rate} {term}" for term in ("- 1", "+ 1", f"+ {state}", f"- {state}")}
        for change, text in (edits | {"changes sign": f"-({rate})"}).items():
            yield f"{state}' {change}", replace(model, equations={**model.equations, state: parse(text)})
    if model.objective:
        yield "the objective changes sign", replace(model, objective=Call("neg", (model.objective,)))
    for name, control in model.controls.items():
        yield f"{name} is held at its upper bound", apply(model, {name: control.max})
