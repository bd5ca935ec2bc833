"""The keys of overview.yaml: how a paper's claims hang together."""

from collections.abc import Collection, Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from hbvrep.claims.check import Data, Measure, Resolver
from hbvrep.errors import InputError
from hbvrep.model.validation import Section
from hbvrep.papers.scope import Scope
from hbvrep.papers.types import Id, Ids, Text


def _filled(value: Any) -> Any:
    if not (value and isinstance(value, str | list)):
        raise InputError("expected a list of claims, or the reason why there is none")
    return value


Places = dict[Text, Annotated[Text | list[Id], BeforeValidator(_filled)]]


class Conclusion(Section):
    """One of the paper's main conclusions. Its key is its id."""

    where: Text
    """Where the paper draws it."""
    statement: Text
    """What it concludes, in our own words."""
    rests_on: Annotated[Ids, Field(min_length=1)]
    """The claims whose failure would make it false. A step of its proof is not one."""


class Cause(Section):
    """A slip or a gap that lies behind several claims. Its key is its id."""

    title: Text
    """The cause in a line."""
    explanation: Text | None = None
    """A fair account of it."""
    claims: Annotated[Ids, Field(min_length=1)]
    """The claims that it bears on. Those that fail are shown under it."""
    repair: Id | None = None
    """The reading that repairs it. What that mends and breaks is computed."""
    effects: dict[Text, Measure] = Field(default_factory=dict)
    """Labelled measures, taken as printed and under the repair."""


class Coverage(Section):
    """Each place in the text, with a list of its claims or with the reason why it has none."""

    equations: Places = Field(default_factory=dict)
    """The numbered equations."""
    theorems: Places = Field(default_factory=dict)
    """The theorems, lemmas and propositions."""
    steps: Places = Field(default_factory=dict)
    """The steps of proofs."""
    figures: Places = Field(default_factory=dict)
    """What the text says of figures and tables."""
    conclusions: Places = Field(default_factory=dict)
    """What the abstract and the closing section say."""


class Overview(Section):
    """How a paper's claims hang together. What becomes of each entry is computed from the verdicts."""

    figure: Id | None = None
    """The figure that stands for the paper."""
    conclusions: dict[Id, Conclusion] = Field(default_factory=dict)
    """Its main conclusions."""
    causes: dict[Id, Cause] = Field(default_factory=dict)
    """The causes under which refutations are grouped."""
    coverage: Coverage = Field(default_factory=Coverage)
    """What has a claim, and what has none."""


def resolve_overview(
    file: Overview,
    scope: Scope,
    resolvers: Mapping[Any, Resolver],
    claims: Collection[str],
    figures: Collection[str],
) -> Data:
    data = file.model_dump(mode="json")
    data["figure"] = file.figure and scope("figure").pick("figure", file.figure, figures)
    for name, conclusion in data["conclusions"].items():
        conclusion["rests_on"] = scope("conclusions", name, "rests_on").picks(
            "claim", conclusion["rests_on"], claims
        )
    for name, cause in data["causes"].items():
        here = scope("causes", name)
        cause["claims"] = here("claims").picks("claim", cause["claims"], claims)
        if cause["repair"]:
            cause["repair"] = here("repair").pick("reading", cause["repair"], resolvers[None].setup.readings)
        elif cause["effects"]:
            raise here("effects").error("effects need a 'repair'")
        both = [resolvers.get(reading, resolvers[None]).at(here) for reading in (None, cause["repair"])]
        cause["effects"] = {
            label: [resolver.measure(measure, resolver.scope("effects", label)) for resolver in both]
            for label, measure in cause["effects"].items()
        }
        cause["uses"] = {"runs": [run for resolver in both for run in resolver.uses["runs"]]}
    data["coverage"] = [
        {"section": section, "where": where, **_covered(entry, scope("coverage", section, where), claims)}
        for section, places in data["coverage"].items()
        for where, entry in places.items()
    ]
    return data


def _covered(entry: str | list[str], scope: Scope, claims: Collection[str]) -> Data:
    if isinstance(entry, list):
        return {"claims": scope.picks("claim", entry, claims), "reason": None}
    if entry in claims:
        raise scope.error(f"text is a reason for having no claim: write [{entry}]")
    return {"claims": [], "reason": entry}
