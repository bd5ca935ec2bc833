"""The files in which a paper's statements stand: what it says and how to test it, never the outcome."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, Self

from pydantic import Field, model_validator

from hbvrep.claims.check import Check, Data, Measure, Resolver
from hbvrep.claims.dependencies import runs_of
from hbvrep.errors import InputError
from hbvrep.model.expression import Name
from hbvrep.model.validation import Section, Symbols
from hbvrep.papers.kinds import any_kind_in, kinds_in
from hbvrep.papers.scope import Scope
from hbvrep.papers.types import Id, Ids, Text
from hbvrep.runs.setup import Setup

CHECKS = "hbvrep.claims.checks"
AnyCheck: Any = any_kind_in(CHECKS)


class Claim(Section):
    """A statement of the paper. Its key is its id. It holds if all of its checks do."""

    where: Text
    """The equation, figure or section."""
    statement: Text
    """What the paper says, in our own words."""
    checks: list[AnyCheck] = Field(default_factory=list)
    """How it is tested."""
    untestable: Text | None = None
    """Why it cannot be tested, in place of `checks`."""
    implied: bool = False
    """The paper relies on it without stating it."""
    headline: bool = False
    """It is among the few that matter most, which the front page and the README show."""
    note: Text | None = None
    """How the test reads the statement, and anything that fairness to the authors calls for."""
    figures: Ids = Field(default_factory=list)
    """Figures that show the evidence."""
    assumes: Symbols = Field(default_factory=list)
    """Assumptions without a value that it rests on."""

    @model_validator(mode="after")
    def _tested_or_not(self) -> Self:
        if bool(self.checks) == bool(self.untestable):
            raise InputError("give either 'checks' or 'untestable'")
        return self


# Each is <name>.yaml in a paper's folder, and may be absent.
FILES: dict[str, Any] = {"claims": dict[Id, Claim]}
# The sections of the config reference.
REFERENCE: dict[str, type[Section]] = {
    "## claims.yaml": Claim,
    "### A measure": Measure,
    "### An entry of `checks`": Check,
    **{f"### `kind: {name}`": kind for name, kind in kinds_in(CHECKS).items()},
}
# What `write_results` leaves in a paper's folder of results.
RESULTS = ("claims.json",)


def resolve_files(
    files: Data, scopes: Mapping[str, Scope], setup: Setup, main_model: str, figures: Collection[str]
) -> Data:
    """What a paper states: each of `FILES`, checked and as plain data."""
    claims = files["claims"].items()
    return {
        "claims": {n: resolve_claim(c, scopes["claims"](n), setup, main_model, figures) for n, c in claims}
    }


def batches(stated: Data) -> dict[str, Data]:
    """The work of judging as jobs, each with the `runs` that it reads. Claims on one run share their solves."""
    found: dict[str, Data] = {}
    for name, claim in stated["claims"].items():
        runs = [run for check in claim["checks"] for run in runs_of(check)]
        batch = found.setdefault(f"on-{runs[0]}" if runs else "algebra", {"runs": [], "claims": {}})
        batch["runs"] = list(dict.fromkeys([*batch["runs"], *runs]))
        batch["claims"][name] = claim
    return found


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
            resolver = Resolver(replace(scope("checks", i), formulas=formulas), setup, each, main_model)
            spec = check.model_dump(mode="json", exclude={"each"})
            spec["label"] = ", ".join(filter(None, [each, check.label]))
            data["checks"].append(check.resolve(spec, resolver))
    return data
