"""Printed formulas against derived ones."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, Self

from pydantic import Field, model_validator

from hbvrep.claims.check import Check, Data, Resolver
from hbvrep.claims.part import Part
from hbvrep.errors import InputError
from hbvrep.model.validation import Formula, Symbol, Symbols
from hbvrep.papers.premises import model_names
from hbvrep.papers.types import Id

if TYPE_CHECKING:
    from hbvrep.claims.trial import Spec, Trial


class IdentityCheck(Check):
    """Printed formulas against derived ones, for all values of the symbols. Each is reported singly."""

    kind: Literal["identity"]
    derive: Literal[
        "r0", "disease-free", "endemic", "rate", "sensitivity", "adjoint", "control-laws", "model"
    ]
    """What is derived from the model."""
    model: Id | None = None
    """The model. Without it, that of `run`, or the paper's main model."""
    printed: Formula | dict[Symbol, Formula] | None = None
    """One formula for `r0` and `rate`; one per state for equilibria; one per parameter for `sensitivity`."""
    of: Formula | None = None
    """For `rate`, the expression whose time derivative is printed. For `sensitivity`, a formula in place of R0."""
    run: Id | None = None
    """For `adjoint` and `control-laws`, the `procedure` run that holds the printed equations."""
    only: Symbols = Field(default_factory=list)
    """Judge these equations alone."""
    maximized: bool = False
    """The paper's Hamiltonian is −cost + λ·f, not cost + λ·f."""
    same_as: Id | None = None
    """For `model`, the model whose equations this one should have."""
    at: dict[Symbol, Formula] = Field(default_factory=dict)
    """Substitutions made on both sides, such as constant controls."""
    for_some: Symbols = Field(default_factory=list)
    """For `model`, constants that may take whichever values make the equations agree."""

    @model_validator(mode="after")
    def _has_its_keys(self) -> Self:
        needed = {
            "adjoint": ["run"],
            "control-laws": ["run"],
            "model": ["same_as"],
            "rate": ["of", "printed"],
        }
        for key in needed.get(self.derive, ["printed"]):
            if getattr(self, key) is None:
                raise InputError(f"to derive {self.derive!r}, the key {key!r} is needed")
        if self.printed is not None and isinstance(self.printed, str) != (self.derive in ("r0", "rate")):
            shape = "a formula for each name" if isinstance(self.printed, str) else "a single formula"
            raise InputError(f"to derive {self.derive!r}, 'printed' must be {shape}")
        return self

    def resolve(self, spec: Data, resolver: Resolver) -> Data:
        scope, setup, derive = resolver.scope, resolver.setup, spec["derive"]
        if run := spec.pop("run"):
            procedures = [name for name, entry in setup.runs.items() if entry["kind"] == "procedure"]
            entry = setup.runs[scope("run").pick("procedure run", run, procedures)]
            spec["model"] = spec["model"] or entry["model"]
            spec["adjoints"] = list(entry["settings"]["adjoint"])
            spec["printed"] = entry["settings"]["adjoint" if derive == "adjoint" else "laws"]
        spec["model"] = scope("model").pick("model", spec["model"] or resolver.main_model, setup.models)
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


def check(spec: Spec, trial: Trial) -> list[Part]:
    from hbvrep.claims.identities import check_identity

    return check_identity(spec, trial)
