"""Printed formulas against derived ones."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, Self

from pydantic import Field, model_validator

from hbvrep.claims.check import Check, Data, Resolver
from hbvrep.claims.derivation import Derivation, Formulas, procedure_of, resolve_derivation, written_out
from hbvrep.claims.part import Part
from hbvrep.errors import InputError
from hbvrep.model.validation import Symbols
from hbvrep.papers.premises import model_names
from hbvrep.papers.types import Id

if TYPE_CHECKING:
    from hbvrep.claims.trial import Spec, Trial


class IdentityCheck(Check, Derivation):
    """Printed formulas against derived ones, for all values of the symbols. Each is reported singly."""

    kind: Literal["identity"]
    model: Id | None = None
    """The model. Without it, that of `run`, or the paper's main model."""
    printed: Formulas = None
    """A formula, one for each name, a list, or a list of rows, as the derived side has it. `null` skips an entry."""
    symbols: Symbols = Field(default_factory=list)
    """Further names that the formulas use, such as wave numbers or weights."""
    only: Symbols = Field(default_factory=list)
    """Judge these equations alone."""
    same_as: Id | None = None
    """For `model`, the model whose equations this one should have."""
    for_some: Symbols = Field(default_factory=list)
    """For `model`, constants that may take whichever values make the equations agree."""

    @model_validator(mode="after")
    def _has_its_printed_side(self) -> Self:
        key = {"adjoint": "run", "control-laws": "run", "model": "same_as"}.get(self.derive, "printed")
        if getattr(self, key) is None:
            raise InputError(f"to derive {self.derive!r}, the key {key!r} is needed")
        if self.derive in ("r0", "rate") and not isinstance(self.printed, type(self.of or "")):
            raise InputError(f"to derive {self.derive!r}, 'printed' must be a single formula")
        by_name = self.derive in ("disease-free", "endemic", "sensitivity", "equations", "initial")
        if by_name and not (self.entry or isinstance(self.printed, dict)):
            raise InputError(f"to derive {self.derive!r}, 'printed' must be a formula for each name")
        return self

    def resolve(self, spec: Data, resolver: Resolver) -> Data:
        scope, setup, derive = resolver.scope, resolver.setup, spec["derive"]
        if procedure := procedure_of(spec, scope, resolver):
            spec["model"] = spec["model"] or procedure["model"]
            if derive in ("adjoint", "control-laws"):
                spec["printed"] = (
                    spec["printed"] or procedure["settings"]["adjoint" if derive == "adjoint" else "laws"]
                )
        spec["model"] = resolver.model(spec["model"], scope("model"))
        model = setup.models[spec["model"]]
        known = [*model_names(model), *spec["symbols"], "t", *(model.space.axes if model.space else ())]
        if spec["same_as"]:
            spec["same_as"] = resolver.model(spec["same_as"], scope("same_as"))
            if setup.models[spec["same_as"]].states != model.states:
                raise scope("same_as").error("the two models must have the same states")
            known += model_names(setup.models[spec["same_as"]])
        spec = resolve_derivation(spec, scope, resolver, model, known)
        keys = {
            "sensitivity": model.constants,
            "control-laws": model.controls,
            "adjoint": spec.get("adjoints"),
        }
        spec["printed"] = written_out(
            spec["printed"], scope("printed"), known, list(keys.get(derive) or model.states)
        )
        equations = spec["printed"] if isinstance(spec["printed"], dict) else model.states
        spec["only"] = scope("only").picks("equation", spec["only"], equations)
        spec["for_some"] = scope("for_some").picks("constant", spec["for_some"], model.constants)
        return spec


def check(spec: Spec, trial: Trial) -> list[Part]:
    from hbvrep.claims.identities import check_identity

    return check_identity(spec, trial)
