"""The eight theorems, and the record of what was found about one."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

THEOREMS = {
    "positivity": "Solutions from non-negative states stay non-negative.",
    "bounded": "Solutions from non-negative states are bounded.",
    "threshold": "The disease-free state is locally stable if R0 < 1, and unstable if R0 > 1.",
    "no-endemic-below": "There is no endemic state if R0 < 1.",
    "one-endemic-above": "There is exactly one endemic state if R0 > 1.",
    "disease-free-global": "If R0 < 1, every solution from a non-negative state tends to the disease-free state.",
    "endemic-local": "If R0 > 1, every endemic state is locally asymptotically stable.",
    "endemic-global": "If R0 > 1, every solution from a positive state tends to an endemic state.",
}


@dataclass(frozen=True)
class Theorem:
    """What was found about one statement. docs/methods/proofs.md explains each field."""

    statement: str
    status: Literal["proved", "disproved", "open"]
    method: str
    basis: Literal["certificate", "solver", "witness"] | None = None
    witness: dict[str, dict[str, float]] | None = None
    flags: str | None = None
    at_values: bool | None = None
    vacuous: bool = False
    condition: str | None = None
    sharp: bool = False
    tried: list[str] = field(default_factory=list)
    argument: list[dict[str, Any]] = field(default_factory=list)
    certificate: dict[str, Any] | None = None

    def to_dict(self) -> dict[str, Any]:
        """The same as plain data, fit for JSON."""
        return asdict(self)


def at_own_values(theorem: Mapping[str, Any]) -> str:
    """`at_values` and `vacuous` in words."""
    if theorem["vacuous"]:
        return "hypothesis not met"
    return {True: "holds", False: "fails", None: "open"}[theorem["at_values"]]


def unrepeated(theorems: Mapping[str, Mapping[str, Any]]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each theorem, to be read in a row: a step that an earlier argument had comes without its formulas."""
    seen: list[dict[str, Any]] = []
    for name, one in theorems.items():
        again = [
            {"text": f"{step['text']} (As above.)", "formulas": []}
            if step["formulas"] and step in seen
            else step
            for step in one["argument"]
        ]
        seen += one["argument"]
        yield name, {**one, "argument": again}
