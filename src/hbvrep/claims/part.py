"""What a check finds."""

from dataclasses import dataclass
from typing import Any, Literal

Basis = Literal["symbolic", "counterexample", "numeric", "sampled"]


@dataclass(frozen=True)
class Part:
    """One judged piece of a claim."""

    label: str
    holds: bool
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

    def to_dict(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key not in ("margin", "offset")}


def shown(value: float, digits: int = 4) -> str:
    """A number in running text, without an exponent where few digits do."""
    value = 0.0 if abs(value) < 1e-40 else value  # the solvers' noise, which differs between machines
    return f"{float(f'{value:.{digits}g}') + 0.0:.{max(digits, 6)}g}"


def digits_to_tell_apart(*values: float, most: int = 9) -> int:
    """Four, unless a few more show a difference."""
    apart = (n for n in range(4, most + 1) if len({f"{v:.{n}g}" for v in values}) == len(set(values)))
    return next(apart, 4)


def listed(values: dict[str, float], digits: int = 4) -> str:
    return ", ".join(f"{name} = {shown(value, digits)}" for name, value in values.items())
