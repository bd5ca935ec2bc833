"""A statement about all values, or some value, which only a proof or a checked witness settles."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Literal, Self

from pydantic import Field, model_validator

from hbvrep.claims.check import Check, Data, Resolver
from hbvrep.claims.derivation import Derivation, Equilibrium, resolve_derivation, written_out
from hbvrep.claims.part import Part
from hbvrep.claims.statement import RELATIONS, Statements, each_side
from hbvrep.errors import InputError
from hbvrep.model.validation import Formula, Section, Symbol, Symbols
from hbvrep.papers.premises import model_names
from hbvrep.papers.types import Id
from hbvrep.proofs.result import THEOREMS

if TYPE_CHECKING:
    from hbvrep.claims.trial import Spec, Trial


class Bound(Section):
    """total(t) ≤ limit + (total(0) − limit)·exp(−rate·t), along every solution."""

    total: Formula
    """An expression in the states."""
    limit: Formula
    """The value that it cannot exceed for long."""
    rate: Formula
    """The rate at which an excess dies away."""


class TheoremCheck(Check):
    """A statement about all positive parameters within `domain`, and all states that are not negative."""

    kind: Literal["theorem"]
    cites: Literal[*THEOREMS] | None = None  # type: ignore[valid-type]
    """One of the audit's theorems."""
    holds: Statements = Field(default_factory=list)
    """In place of that, inequalities or equations. With `about`, also the words `stable` and `unstable`."""
    invariant: Statements = Field(default_factory=list)
    """In place of that, the inequalities of a region that no solution leaves."""
    bound: Bound | None = None
    """In place of that, a `total`, and the `limit` towards which it falls at least at the `rate`."""
    model: Id | None = None
    """The model. Without it, the paper's main model."""
    r0: Formula | None = None
    """The paper's own R0, which then stands in the theorem and for the name `R0`. Without it, the derived one."""
    given: Statements = Field(default_factory=list)
    """The paper's conditions."""
    region: Statements = Field(default_factory=list)
    """For `cites` and `bound`, where solutions start and equilibria lie."""
    let: dict[Symbol, Derivation] = Field(default_factory=dict)
    """Named derivations of one formula each, with an identity's keys from `derive` to `about`."""
    symbols: Symbols = Field(default_factory=list)
    """Further names, which are positive."""
    reals: Symbols = Field(default_factory=list)
    """Further names, of any sign."""
    free: Symbols = Field(default_factory=list)
    """Controls that range over their bounds. The others keep their defaults."""
    fixed: Symbols = Field(default_factory=list)
    """Parameters that keep the paper's values, or `all`."""
    at: dict[Symbol, Formula] = Field(default_factory=dict)
    """Substitutions, made in the model and in the statement."""
    about: Equilibrium | None = None
    """For `holds`, the states are those of an equilibrium of this kind."""
    exists: bool = False
    """For `holds`, the statement is about some values and not all."""
    negated: bool = False
    """The paper says that the statement is false."""

    @model_validator(mode="after")
    def _one_statement(self) -> Self:
        if sum(map(bool, (self.cites, self.holds, self.invariant, self.bound))) != 1:
            raise InputError("give one of 'cites', 'holds', 'invariant' and 'bound'")
        if (self.about or self.exists) and not self.holds:
            raise InputError("'about' and 'exists' go with 'holds'")
        if self.region and not (self.cites or self.bound):
            raise InputError("'region' goes with 'cites' or 'bound'; use 'given'")
        if {"stable", "unstable"} & {
            *self.holds,
            *self.given,
            *self.region,
            *self.invariant,
        } and not self.about:
            raise InputError("the words 'stable' and 'unstable' need 'about'")
        return self

    def resolve(self, spec: Data, resolver: Resolver) -> Data:
        scope = resolver.scope
        spec["model"] = resolver.model(spec["model"], scope("model"))
        model = resolver.setup.models[spec["model"]]
        if (spec["about"] or spec["cites"] not in (None, "positivity", "bounded")) and not model.infected:
            raise scope("about" if spec["about"] else "cites").error("the model has no 'infected'")
        known = [*model_names(model), *spec["symbols"], *spec["reals"]]
        for name, one in spec["let"].items():
            resolve_derivation(one, scope("let", name), resolver, model, known)
        spec["at"] = written_out(spec["at"], scope("at"), known, known)
        spec["r0"] = written_out(spec["r0"], scope("r0"), known, [])
        known += [*spec["let"], *([] if "R0" in scope.formulas else ["R0"])]
        spec["bound"] = written_out(spec["bound"], scope("bound"), known, list(Bound.model_fields))
        for key in RELATIONS:
            spec[key] = [
                each_side(text, partial(scope(key, i).expression, known=known))
                for i, text in enumerate(spec[key])
            ]
        spec["free"] = scope("free").picks("control", spec["free"], model.controls)
        everything = spec["fixed"] == ["all"] and "all" not in model.parameters
        fixed = list(model.parameters) if everything else spec["fixed"]
        spec["fixed"] = scope("fixed").picks("parameter", fixed, model.parameters)
        resolver.note("measures", *(name for name in spec["fixed"] if name not in spec["at"]))
        return spec


def check(spec: Spec, trial: Trial) -> list[Part]:
    from hbvrep.claims.theorems import check_theorem

    return [check_theorem(spec, trial)]
