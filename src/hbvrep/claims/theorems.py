"""Handing a paper's theorem to the prover, and its answer back as a part."""

from dataclasses import replace
from typing import Any

from hbvrep.claims.algebra import as_text
from hbvrep.claims.derive import derive
from hbvrep.claims.matrices import entries
from hbvrep.claims.part import Basis, Part, shown
from hbvrep.claims.statement import RELATIONS, each_side
from hbvrep.claims.trial import Spec, Trial
from hbvrep.errors import InputError
from hbvrep.model.expression import Expr, evaluate, substitute, to_text
from hbvrep.model.model import Model
from hbvrep.model.parser import NAME, parse, parse_condition
from hbvrep.proofs import decide


def check_theorem(spec: Spec, trial: Trial) -> Part:
    model = trial.model(spec["model"])
    found, mentioned = _decided(spec, model)
    proved = {"proved": True, "disproved": False}.get(found["status"])
    basis: Basis = (
        "sampled" if proved is None else "counterexample" if found["witness"] and not proved else "proof"
    )
    holds = proved if proved is None else proved != spec["negated"]
    claimed = f"It is false that: {found['statement']}" if spec["negated"] else found["statement"]
    return Part(spec["label"], holds, basis, claimed, _account(found, model, mentioned), proof=found)


def _decided(spec: Spec, model: Model) -> tuple[dict[str, Any], set[str] | None]:
    """The prover's answer, and the names that matter to it, unless all do."""
    at = {name: model.inline(parse(text)) for name, text in spec["at"].items()}
    named = {name: _single(name, one, model) for name, one in spec["let"].items()}

    def full(text: str) -> str:
        return to_text(substitute(model.inline(substitute(parse(text), named)), at))

    stated = {key: [each_side(text, full) for text in spec[key]] for key in RELATIONS}
    model = _substituted(model, at)
    symbols = [name for name in spec["symbols"] if name not in at]
    shared: dict[str, Any] = {
        "given": [*filter(_says_something, stated["given"]), *(f"{name} > 0" for name in symbols)],
        "fixed": [name for name in spec["fixed"] if name in model.parameters],
        "free": [name for name in (*symbols, *spec["reals"], *spec["free"]) if name not in at],
    }
    r0 = spec["r0"] and full(spec["r0"])
    if spec["cites"]:
        return decide.theorem(model, spec["cites"], r0=r0, region=stated["region"], **shared), None
    if spec["invariant"]:
        return decide.invariant(model, stated["invariant"], r0=r0, **shared), None
    if spec["bound"]:
        return decide.bound(
            model, *map(full, spec["bound"].values()), region=stated["region"], **shared
        ), None
    mentioned = set(NAME.findall(" ".join([*stated["holds"], *stated["given"]])))
    found = decide.statement(model, stated["holds"], some=spec["exists"], at=spec["about"], r0=r0, **shared)
    return found, None if spec["about"] or "R0" in mentioned else mentioned


def _says_something(condition: str) -> bool:
    """A proviso that only a reading adds is written, as printed, as a plain truth such as 1 > 0."""
    return bool(NAME.search(condition)) or not evaluate(parse_condition(condition.replace(" = ", " == ")), {})


def _single(name: str, derivation: Spec, model: Model) -> Expr:
    first, *others = entries(derive(model, derivation)).values()
    if others or "eigenvalues" in derivation["then"]:
        raise InputError(f"{name!r} is not one formula: pick one with 'entry'")
    return parse(as_text(first))


def _substituted(model: Model, at: dict[str, Expr]) -> Model:
    """`model` in which those of its constants that `at` names are definitions."""
    defined = {name: expr for name, expr in at.items() if name in (*model.constants, *model.definitions)}
    return replace(
        model,
        parameters={name: value for name, value in model.parameters.items() if name not in defined},
        controls={name: control for name, control in model.controls.items() if name not in defined},
        definitions=defined | {name: expr for name, expr in model.definitions.items() if name not in defined},
    )


def _account(found: dict[str, Any], model: Model, mentioned: set[str] | None) -> str:
    if found["status"] == "open":
        return f"neither proved nor disproved. {' '.join(found['tried'])}".strip().rstrip(".")
    text = f"{found['status']} ({found['method'].rstrip('.')})"
    if witness := found["witness"]:
        values = witness["parameters"] | witness["state"]
        values = {name: value for name, value in values.items() if mentioned is None or name in mentioned}
        own = {name: value for name, value in values.items() if value != model.constants.get(name)}
        places = [f"{name} = {shown(value, 6)}" for name, value in own.items()]
        places += [] if own == values else ["with the paper's other values" if own else "the paper's values"]
        text += f" at {', '.join(places)}" if places else ""
    has_parameters = mentioned is None or mentioned & model.parameters.keys()
    if (
        found["status"] == "disproved"
        and has_parameters
        and found["at_values"] is not None
        and not found["vacuous"]
    ):
        text += f". With the paper's own parameters it {'holds' if found['at_values'] else 'fails too'}"
    if found["condition"]:
        text += f". It holds if{' and only if' if found['sharp'] else ''} {found['condition']}"
    return text
