"""The keys that say what to derive from a model, which identities and theorems share."""

from __future__ import annotations

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, TypeAdapter, ValidationError, WithJsonSchema, model_validator

from hbvrep.claims.check import Data, Resolver
from hbvrep.errors import InputError
from hbvrep.model.model import Model
from hbvrep.model.validation import ONE_OR_MORE, Formula, Section, Symbol, Symbols
from hbvrep.papers.scope import Scope
from hbvrep.papers.types import Id

MATRICES = ("jacobian", "new-infections", "transfers", "next-generation")
Step = Literal["inverse", "compound", "trace", "determinant", "characteristic", "eigenvalues"]
_NEEDS = {
    "adjoint": ["run"],
    "control-laws": ["run"],
    "hamiltonian": ["run"],
    "rate": ["of"],
    "formula": ["of"],
    "derivative": ["of", "by"],
    "amplification": ["scheme", "by"],
}


def _formulas(value: Any, depth: int = 0) -> Any:
    """One validator for every shape, so that a fault gives one message and not one for each shape."""
    if isinstance(value, list) and depth < 2:
        rows = [None if one is None else _formulas(one, depth + 1) for one in value]
        if len({len(row) if isinstance(row, list) else -1 for row in rows}) != 1:
            raise InputError("expected a list of formulas, or a list of rows of the same length")
        return rows
    if isinstance(value, dict) and not depth:
        return {str(name): _formulas(one, 2) for name, one in value.items()}
    try:
        return TypeAdapter(Formula).validate_python(value)
    except ValidationError as error:
        raise InputError(error.errors()[0]["msg"].removeprefix("Value error, ")) from None


Formulas = Annotated[
    Any, BeforeValidator(_formulas), WithJsonSchema({"type": ["string", "number", "array", "object"]})
]
Equilibrium = Literal["disease-free", "endemic"]


class Derivation(Section):
    """Something that is derived from a model, exactly. The steps apply in the order of these keys."""

    derive: Literal[
        "r0",
        "disease-free",
        "endemic",
        "rate",
        "sensitivity",
        "adjoint",
        "control-laws",
        "model",
        "formula",
        "derivative",
        "equations",
        "initial",
        "hamiltonian",
        "amplification",
        "jacobian",
        "new-infections",
        "transfers",
        "next-generation",
    ]
    """What is derived. docs/methods/claims.md has each."""
    of: Formulas = None
    """The formula or matrix that `formula`, `derivative`, `rate`, `sensitivity` or `jacobian` starts from."""
    run: Id | None = None
    """The `procedure` run that holds the printed adjoint equations and control laws."""
    maximized: bool = False
    """The paper's Hamiltonian is −cost + λ·f, not cost + λ·f."""
    scheme: Id | None = None
    """For `amplification`, the scheme."""
    by: Symbols = Field(default_factory=list)
    """Names to differentiate by, in turn. For a matrix, its states. For `amplification`, τ, h and sin²(angle/2)."""
    waves: Formula | None = None
    """For `jacobian`, the squared wave number. Its product with each diffusion coefficient comes off the diagonal."""
    then: Annotated[list[Step], ONE_OR_MORE] = Field(default_factory=list)
    """Steps on a matrix: `inverse`, `compound`, `trace`, `determinant`, `characteristic` or `eigenvalues`."""
    entry: Annotated[list[str], ONE_OR_MORE] = Field(default_factory=list)
    """One entry of the result, by names or by numbers from 1."""
    at: dict[Symbol, Formula] = Field(default_factory=dict)
    """Substitutions, such as constant controls. An identity makes them on both sides."""
    about: Equilibrium | None = None
    """The states then take their values at this derived equilibrium."""

    @model_validator(mode="before")
    @classmethod
    def _entry_as_text(cls, data: Any) -> Any:
        if isinstance(data, dict) and isinstance(data.get("entry"), list):
            return data | {"entry": list(map(str, data["entry"]))}
        return data

    @model_validator(mode="after")
    def _has_its_keys(self) -> Self:
        for key in _NEEDS.get(self.derive, ()):
            if not getattr(self, key):
                raise InputError(f"to derive {self.derive!r}, the key {key!r} is needed")
        if self.derive == "amplification" and len(self.by) != 3:
            raise InputError("'by' must name the time step, the grid spacing and sin²(angle/2)")
        rows = isinstance(self.of, list) and isinstance(self.of[0], list)
        if self.then and not (rows or self.derive in MATRICES):
            raise InputError("'then' needs a matrix")
        if not {*self.then[:-1]} <= {"inverse", "compound"}:
            raise InputError("only 'inverse' and 'compound' give a matrix for a further step")
        return self


def procedure_of(spec: Data, scope: Scope, resolver: Resolver) -> Data | None:
    if not spec["run"]:
        return None
    runs = resolver.setup.runs
    procedures = [name for name, entry in runs.items() if "adjoint" in entry["settings"]]
    return runs[scope("run").pick("procedure run", resolver.run(spec["run"], scope("run")), procedures)]


def resolve_derivation(spec: Data, scope: Scope, resolver: Resolver, model: Model, known: list[str]) -> Data:
    """`known` holds the names that formulas may use, and gains those of any adjoints."""
    derive = spec["derive"]
    if procedure := procedure_of(spec, scope, resolver):
        spec["adjoints"] = list(procedure["settings"]["adjoint"])
        known += spec["adjoints"]
    if (spec["about"] or derive in ("r0", "disease-free", "endemic", *MATRICES[1:])) and not model.infected:
        raise scope("about" if spec["about"] else "derive").error("the model has no 'infected'")
    if (spec["waves"] or spec["scheme"]) and not model.space:
        raise scope("waves" if spec["waves"] else "scheme").error("the model has no 'space'")
    for key in ("by", "entry"):
        spec[key] = [resolver.each if name == "X" and resolver.each else name for name in spec[key]]
    variables = model.infected if derive in MATRICES[1:] else known
    variables = model.states if derive == "jacobian" and not spec["of"] else variables
    spec["by"] = scope("by").picks("name", spec["by"], variables)
    for key in ("of", "waves", "at"):
        spec[key] = written_out(spec[key], scope(key), known, known)
    del spec["run"]
    return spec


def written_out(formulas: Any, scope: Scope, known: list[str], keys: list[str]) -> Any:
    """Formulas of any shape in the `known` names. Those of a mapping must be under `keys`."""
    if isinstance(formulas, list):
        return [written_out(one, scope(i), known, keys) for i, one in enumerate(formulas)]
    if isinstance(formulas, dict):
        texts = (scope(name).expression(text, known) for name, text in formulas.items())
        return dict(zip(scope.picks("name", formulas, keys), texts, strict=True))
    return formulas and scope.expression(formulas, known)
