"""Deciding one statement about a model. Each function returns a `Theorem` as plain data.

Formulas are text in the model file's syntax, and may use `R0`. These terms are common to all:

- `given`: further relations.
- `r0`: a formula that takes the place of the derived R0.
- `fixed`: the parameters that keep the model's values. All others range over the positive numbers.
- `free`: further symbols, which range over all numbers. A control among them ranges between its bounds.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from hbvrep.errors import InputError, unknown
from hbvrep.model.model import Model
from hbvrep.proofs.checker.cases import WORDS, Question
from hbvrep.proofs.checker.system import Terms
from hbvrep.proofs.inquiry import Inquiry
from hbvrep.proofs.result import THEOREMS
from hbvrep.proofs.verdict import Verdicts, fractions

_PLACES = {"disease-free": " at the disease-free state", "endemic": " at {} endemic state"}


def _decide(
    model: Model,
    question: Question,
    words: str,
    *,
    given: Iterable[str] = (),
    region: Iterable[str] = (),
    r0: str | None = None,
    fixed: Iterable[str] = (),
    free: Iterable[str] = (),
) -> dict[str, Any]:
    fixed, free = list(fixed), list(free)
    for name in (name for name in fixed if name not in model.constants):
        raise InputError(unknown("parameter", name, model.constants))
    values = fractions({name: model.constants[name] for name in fixed if name not in free})
    terms = Terms(list(given), list(region), r0, free, values)
    inquiry = Inquiry(model, terms)
    # A mistake in a formula is an error even where the answer would not need that formula.
    for text in (*terms.given, *terms.region):
        inquiry.s.expression(text, condition=True)
    if r0 is not None:
        inquiry.s.expression(r0, r0=False)
    parts = {"Within": " and ".join(terms.region), "Given": " and ".join(terms.given), "With R0 =": r0}
    words += "".join(f" {label} {text}." for label, text in parts.items() if text)
    return Verdicts(inquiry).record(question, words).to_dict()


def theorem(model: Model, id: str, **terms: Any) -> dict[str, Any]:
    """One of the eight theorems. With `region`, it is about the solutions that start there."""
    if id not in THEOREMS:
        raise InputError(unknown("theorem", id, THEOREMS))
    return _decide(model, Question(id), THEOREMS[id], **terms)


def invariant(model: Model, region: Iterable[str], **terms: Any) -> dict[str, Any]:
    """That solutions stay in the non-negative part of `region`."""
    return _decide(
        model, Question("invariant"), "Solutions that start in the region stay in it.", region=region, **terms
    )


def bound(model: Model, total: str, limit: str, rate: str, **terms: Any) -> dict[str, Any]:
    """That total(t) ≤ limit + (total(0) − limit)·exp(−rate·t) along every solution."""
    words = f"{total} stays under the curve that leads from its first value to {limit} at the rate {rate}."
    return _decide(model, Question("bound", [total, limit, rate]), words, **terms)


def statement(
    model: Model,
    holds: str | Sequence[str],
    *,
    given: Iterable[str] = (),
    some: bool = False,
    at: str | None = None,
    **terms: Any,
) -> dict[str, Any]:
    """Relations that hold for all values, or for `some`. States are non-negative, or those of an equilibrium.

    With `at`, which is `disease-free` or `endemic`, the words `stable` and `unstable` count as relations.
    """
    holds, given = [holds] if isinstance(holds, str) else list(holds), list(given)
    if at is not None and at not in _PLACES:
        raise InputError(unknown("equilibrium", at, _PLACES))
    if not holds or (at is None and set(WORDS) & {*holds, *given}):
        raise InputError("expected a relation, or 'stable' or 'unstable' at an equilibrium")
    question = Question("statement", holds, at, [text for text in given if text in WORDS], some)
    place = _PLACES.get(at or "", "").format(" ".join(["some" if some else "every", *question.words]))
    words = f"For {'some' if some else 'all'} values, {' and '.join(holds)}{place}."
    return _decide(model, question, words, given=[text for text in given if text not in WORDS], **terms)
