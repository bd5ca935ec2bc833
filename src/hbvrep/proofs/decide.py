"""Deciding one statement about a model. Each function returns a `Theorem` as plain data."""

from collections.abc import Iterable, Sequence
from typing import Any

from hbvrep.model.model import Model
from hbvrep.proofs.result import THEOREMS, Theorem


def theorem(model: Model, id: str, **terms: Any) -> dict[str, Any]:
    return Theorem(THEOREMS[id], "open", "no method applies").to_dict()


def invariant(model: Model, region: Iterable[str], **terms: Any) -> dict[str, Any]:
    return Theorem("Solutions stay in the region.", "open", "no method applies").to_dict()


def bound(model: Model, total: str, limit: str, rate: str, **terms: Any) -> dict[str, Any]:
    return Theorem("The total stays under its bound.", "open", "no method applies").to_dict()


def statement(model: Model, holds: str | Sequence[str], **terms: Any) -> dict[str, Any]:
    return Theorem(str(holds), "open", "no method applies").to_dict()
