"""The files in which a paper's statements stand: what it says and how to test it, never the outcome."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from hbvrep.claims.check import Check, Data, Measure, Resolver
from hbvrep.claims.outline import Cause, Conclusion, Coverage, Overview, resolve_overview
from hbvrep.errors import InputError
from hbvrep.model.validation import Section, Symbols
from hbvrep.papers.kinds import any_kind_in, kinds_in
from hbvrep.papers.reading import read_formulas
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
    combine: Literal["all", "first"] = "all"
    """With `first`, each check tests the whole statement, and the first that is not open decides."""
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
FILES: dict[str, Any] = {"claims": dict[Id, Claim], "overview": Overview}
# The sections of the config reference.
REFERENCE: dict[str, type[Section]] = {
    "## claims.yaml": Claim,
    "### A measure": Measure,
    "### An entry of `checks`": Check,
    **{f"### `kind: {name}`": kind for name, kind in kinds_in(CHECKS).items()},
    "## overview.yaml": Overview,
    "### An entry of `conclusions`": Conclusion,
    "### An entry of `causes`": Cause,
    "### `coverage`": Coverage,
}
# What `write_results` leaves in a paper's folder of results.
RESULTS = ("claims.json", "overview.json")
# The keys of a claim that its evidence turns on. An edit to the others judges nothing again.
TESTED = ("checks", "under", "combine", "assumes")


def resolve_files(
    files: Data, scopes: Mapping[str, Scope], setup: Setup, main_model: str, figures: Collection[str]
) -> Data:
    """What a paper states: each of `FILES`, checked and as plain data."""
    resolvers: dict[str | None, Resolver] = {None: Resolver(scopes["claims"], setup, main_model)}
    for name, reading in setup.readings.items():
        here = scopes["paper"]("readings", name, "runs")
        runs = {
            here(a).pick("run", a, setup.runs): here(a).pick("run", b, setup.runs)
            for a, b in reading["runs"].items()
        }
        if runs or reading["formulas"]:
            formulas = read_formulas(files["paper"], scopes["paper"], reading["formulas"])
            resolvers[name] = Resolver(replace(scopes["claims"], formulas=formulas), setup, main_model, runs)
    claims = {
        name: _resolve_claim(name, claim, resolvers, figures) for name, claim in files["claims"].items()
    }
    return {
        "claims": claims,
        "readings": {name: reading["reason"] for name, reading in setup.readings.items()},
        **resolve_overview(files["overview"], scopes["overview"], resolvers, claims, figures),
    }


def _resolve_claim(
    name: str, claim: Claim, resolvers: Mapping[Any, Resolver], figures: Collection[str]
) -> Data:
    """`under` holds its checks under each reading whose formulas or runs change them."""
    scope, setup = resolvers[None].scope(name), resolvers[None].setup
    data = claim.model_dump(mode="json", exclude={"checks"})
    data["figures"] = scope("figures").picks("figure", claim.figures, figures)
    data["assumes"] = scope("assumes").picks("assumption", claim.assumes, setup.assumptions)
    under: dict[Any, list[Data]] = {reading: [] for reading in resolvers}
    for reading, shared in resolvers.items():
        for i, check in enumerate(claim.checks):
            for each in check.each or [""]:
                resolver = shared.at(shared.scope(name, "checks", i), each)
                spec = check.model_dump(mode="json", exclude={"each"})
                spec["label"] = ", ".join(filter(None, [each, check.label]))
                under[reading].append(
                    check.resolve(spec, resolver) | {"entry_number": i, "uses": resolver.uses}
                )
    checks = under.pop(None)
    return data | {
        "checks": checks,
        "under": {reading: own for reading, own in under.items() if own != checks},
    }


def batches(stated: Data) -> dict[str, Data]:
    """The work of judging as jobs, each with the `runs` and `models` that it reads. No two share a run."""
    work = []
    for name, claim in stated["claims"].items():
        if checks := [*claim["checks"], *chain(*claim["under"].values())]:
            work.append(("claims", name, {key: claim[key] for key in TESTED}, checks))
    for name, cause in stated["causes"].items():
        if cause["effects"]:
            work.append(("effects", name, {key: cause[key] for key in ("repair", "effects")}, [cause]))
    together: dict[str, list[str]] = {}  # each run, and all that are read with it
    for *_, readers in work:
        runs = sorted({run for own in _used(readers, "runs") for run in together.get(own, [own])})
        together |= dict.fromkeys(runs, runs)
    found: dict[str, Data] = {}
    for section, name, tested, readers in work:
        runs, models = next((together[run] for run in _used(readers, "runs")), []), _used(readers, "models")
        key = f"on-{runs[0]}" if runs else f"of-{models[0]}" if models else "arithmetic"
        batch = found.setdefault(key, {"runs": runs, "models": [], "claims": {}, "effects": {}})
        batch["models"] = sorted({*batch["models"], *models})
        batch[section][name] = tested
    return found


def _used(readers: list[Data], use: str) -> list[str]:
    return [name for reader in readers for name in reader["uses"].get(use, ())]
