"""The audit: the eight theorems of one model."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from hbvrep.model.model import Model
from hbvrep.proofs.checker.cases import Question
from hbvrep.proofs.checker.system import Terms
from hbvrep.proofs.inquiry import Inquiry
from hbvrep.proofs.result import THEOREMS, Theorem
from hbvrep.proofs.verdict import Verdicts


@dataclass(frozen=True)
class Audit:
    """What was found about each theorem, by its id."""

    theorems: dict[str, Theorem]

    def to_dict(self) -> dict[str, Any]:
        """The same as plain data, as `hbvrep audit --json` prints it."""
        return {"theorems": {name: theorem.to_dict() for name, theorem in self.theorems.items()}}


def audit(model: Model, *, progress: Callable[[str, str], None] = lambda theorem, step: None) -> Audit:
    """Prove or disprove the eight standard theorems, for all positive parameters within the model's `domain`.

    `progress` is called with the id of a theorem and a few words on each step that is begun.
    """
    verdicts = Verdicts(Inquiry(model, Terms()))
    return Audit(
        {
            name: verdicts.record(Question(name), text, partial(progress, name))
            for name, text in THEOREMS.items()
        }
    )
