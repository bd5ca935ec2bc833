"""What a check finds."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

Basis = Literal["proof", "symbolic", "counterexample", "numeric", "sampled"]


class Undecided(Exception):
    """A check gives up, for the reason in the message. That makes its part open, and is no error."""


@dataclass(frozen=True)
class Estimate:
    """A computed number, how far off it may be, and how many of its digits to show."""

    value: float
    error: float = 0.0
    digits: int = 4

    def __str__(self) -> str:
        """The digits asked for, less those that the error makes noise."""
        sure = digits_for(self.error, self.value) - 1 if self.error else self.digits
        return shown(self.value, max(2, min(self.digits, sure)))

    @property
    def text(self) -> str:
        return f"{self} ± {shown_error(self.error)}" if self.error else str(self)

    def to_dict(self) -> dict[str, Any]:
        """JSON has no infinity."""
        numbers = {"value": self.value, "error": self.error}
        return {key: one if math.isfinite(one) else None for key, one in numbers.items()} | {
            "text": self.text
        }


@dataclass(frozen=True)
class Part:
    """One judged piece of a claim. `holds` is None where that is open."""

    label: str
    holds: bool | None
    basis: Basis
    claimed: str | float
    computed: str | float
    # Positive where it holds and negative where it fails, and smooth if it can be: turning points are its roots.
    margin: float | None = None
    # For a number: computed minus printed, whose root is where a narrow match hides between two trials.
    offset: float | None = None
    # For a number: how far from the printed one the computed one may be.
    allowance: float | None = None
    # For an identity: what its two sides are called.
    sides: tuple[str, str] | None = None
    # For an identity: the `printed` and `derived` sides, and their `difference` or `ratio`, as expressions.
    formulas: dict[str, str] | None = None
    # For a failed identity without states: the printed and the derived side at the model's values.
    sizes: list[float] | None = None
    # Every computed number that the outcome rests on.
    numbers: dict[str, Estimate] = field(default_factory=dict)
    # For a theorem: the argument or the witness.
    proof: dict[str, Any] | None = None

    def to_dict(self) -> dict[str, Any]:
        numbers = {name: one.to_dict() for name, one in self.numbers.items()}
        return {k: v for k, v in vars(self).items() if k not in ("margin", "offset")} | {"numbers": numbers}


def all_hold(outcomes: Iterable[bool | None]) -> bool | None:
    """One failure settles it. Short of that, one open outcome leaves it open."""
    found = set(outcomes)
    return False if False in found else None if None in found else True


def shown(value: float, digits: int = 4) -> str:
    """A number in running text, without an exponent where few digits do."""
    return f"{float(f'{value:.{digits}g}') + 0.0:.{max(digits, 6)}g}"


def shown_error(error: float) -> str:
    """One digit, rounded up."""
    if not math.isfinite(error):
        return "∞"
    unit = 10.0 ** math.floor(math.log10(error))
    return shown(math.ceil(error / unit - 1e-9) * unit, 1)


def digits_for(gap: float, size: float) -> int:
    """The digits with which numbers of this size show two digits of a gap between them."""
    if not (gap and size and math.isfinite(gap) and math.isfinite(size)):
        return 4
    return min(15, math.floor(math.log10(abs(size))) - math.floor(math.log10(abs(gap))) + 2)


def digits_to_tell_apart(*values: float) -> int:
    """Four, unless more are needed to show how the values differ."""
    return max(4, digits_for(max(values) - min(values), max(map(abs, values))))


def listed(values: Mapping[str, float | Estimate]) -> str:
    return ", ".join(f"{name} = {v if isinstance(v, Estimate) else shown(v)}" for name, v in values.items())
