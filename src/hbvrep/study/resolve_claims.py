"""Checking a claim against the runs and models that it names, and reducing it to plain data."""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from hbvrep.model.expression import Name
from hbvrep.model.parser import NAME
from hbvrep.study.dependencies import LABELLED
from hbvrep.study.resolve_runs import model_names
from hbvrep.study.schema.claims import Claim
from hbvrep.study.scope import Scope
from hbvrep.study.setup import Setup

Data = dict[str, Any]


def resolve_claim(
    claim: Claim, scope: Scope, setup: Setup, main_model: str, figures: Collection[str]
) -> Data:
    data = claim.model_dump(mode="json", exclude={"checks"})
    data["figures"] = scope("figures").picks("figure", claim.figures, figures)
    data["assumes"] = scope("assumes").picks("assumption", claim.assumes, setup.assumptions)
    data["checks"] = []
    for i, check in enumerate(claim.checks):
        for each in check.each or [""]:
            formulas = {**scope.formulas, **({"X": Name(each)} if each else {})}
            resolver = _Resolver(replace(scope("checks", i), formulas=formulas), setup, each)
            spec = check.model_dump(mode="json", exclude={"each"})
            spec["label"] = ", ".join(filter(None, [each, check.label]))
            data["checks"].append(
                resolver.identity(spec, main_model) if check.kind == "identity" else resolver.numeric(spec)
            )
    return data


class _Resolver:
    def __init__(self, scope: Scope, setup: Setup, each: str) -> None:
        self.scope, self.setup, self.each = scope, setup, each
        self.assumed = list(setup.values({}))

    def names_in(self, run: str) -> list[str]:
        entry = self.setup.runs[run]
        return [*entry["gives"], *model_names(self.setup.models[entry["model"]]), *self.assumed]

    def selection(self, spec: Data, scope: Scope) -> Data:
        run = scope("run").pick("run", spec["run"], self.setup.runs)
        where = {}
        for dim, text in spec["where"].items():
            here = scope("where", dim)
            dim = here.pick("dimension", dim, [*LABELLED, "branch", *self.setup.runs[run]["gives"]])
            label = self.each if text == "X" and self.each else text
            where[dim] = label if dim in LABELLED else here.expression(text, self.assumed)
        return spec | {"run": run, "where": where}

    def measure(self, spec: Data, scope: Scope) -> Data:
        spec = self.selection(spec, scope)
        return spec | {
            "of": scope("of").expression(spec["of"], self.names_in(spec["run"])),
            "band": scope("band").expression(spec["band"], self.assumed),
        }

    def numeric(self, spec: Data) -> Data:
        scope = self.scope
        if spec["kind"] == "inequality":
            spec = self.selection(spec, scope)
            return spec | {"holds": scope("holds").relation(spec["holds"], self.names_in(spec["run"]))}
        spec["let"] = {name: self.measure(one, scope("let", name)) for name, one in spec["let"].items()}
        if measure := spec.pop("measure", None):
            spec |= {"let": {"computed": self.measure(measure, scope("measure"))}, "value": "computed"}
        known = [*spec["let"], *self.assumed]
        for name in re.findall(r"\{(\w+)\}", spec.get("words") or ""):
            scope("words").pick("measure", name, spec["let"])
        if "vary" in spec:
            models = [self.setup.models[self.setup.runs[one["run"]]["model"]] for one in spec["let"].values()]
            settable = [*self.assumed, *(name for model in models for name in model.settable)]
            spec["vary"] = dict(
                zip(scope("vary").picks("name", spec["vary"], settable), spec["vary"].values(), strict=True)
            )
            known += filter(NAME.fullmatch, spec["vary"])
            spec["given"] = [scope("given", i).relation(text, known) for i, text in enumerate(spec["given"])]
        for key in ("value", "within", "holds"):
            if spec.get(key):
                spec[key] = (scope(key).relation if key == "holds" else scope(key).expression)(
                    spec[key], known
                )
        return spec

    def identity(self, spec: Data, main_model: str) -> Data:
        scope, setup, derive = self.scope, self.setup, spec["derive"]
        if run := spec.pop("run"):
            procedures = [name for name, entry in setup.runs.items() if entry["kind"] == "procedure"]
            entry = setup.runs[scope("run").pick("procedure run", run, procedures)]
            spec["model"] = spec["model"] or entry["model"]
            spec["adjoints"] = list(entry["settings"]["adjoint"])
            spec["printed"] = entry["settings"]["adjoint" if derive == "adjoint" else "laws"]
        spec["model"] = scope("model").pick("model", spec["model"] or main_model, setup.models)
        model = setup.models[spec["model"]]
        known = [*model_names(model), *spec.get("adjoints", ()), "t"]
        if spec["same_as"]:
            spec["same_as"] = scope("same_as").pick("model", spec["same_as"], setup.models)
            if setup.models[spec["same_as"]].states != model.states:
                raise scope("same_as").error("the two models must have the same states")
            known += model_names(setup.models[spec["same_as"]])
        if derive in ("r0", "disease-free", "endemic") and not model.infected:
            raise scope("derive").error(f"the model {spec['model']!r} has no 'infected'")
        keys = {"sensitivity": model.constants, "disease-free": model.states, "endemic": model.states}
        for key, valid in (("printed", keys.get(derive, known)), ("of", known), ("at", known)):
            if isinstance(given := spec[key], str):
                spec[key] = scope(key).expression(given, known)
            elif given:
                formulas = (scope(key, name).expression(text, known) for name, text in given.items())
                spec[key] = dict(zip(scope(key).picks("name", given, valid), formulas, strict=True))
        equations = spec["printed"] if isinstance(spec["printed"], dict) else model.states
        spec["only"] = scope("only").picks("equation", spec["only"], equations)
        spec["for_some"] = scope("for_some").picks("constant", spec["for_some"], model.constants)
        return spec
