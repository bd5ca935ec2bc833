"""What a fixed-step scheme declares."""

from collections.abc import Callable
from dataclasses import dataclass

from hbvrep.errors import InputError
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.source import Source


@dataclass(frozen=True)
class Scheme:
    """A scheme's properties, and the recipe for its loop."""

    title: str
    """Its name in a figure."""
    step: str
    """One step as a formula, for the manual."""
    error: str
    """The terms of its error, likewise."""
    time_order: int
    """The order in τ on a fixed grid."""
    space_order: int
    """The order in h, in the limit τ → 0."""
    conservative: bool
    """Whether pure diffusion keeps the trapezoidal sum, for any coefficient."""
    factor: Callable[[Array, Array, Array, int], Array]
    """The von Neumann factor, from τ·loss, λ = Dτ/h², sin²(angle/2) and the number of axes."""
    kernel: Callable[[Source], None]
    """Writes the statements that take `u` to `v` in one step."""
    implicit_loss: bool = False
    """Whether each state's loss is taken at the new time."""


def step_of(model: Model, name: str) -> float:
    if model.step is None:
        raise InputError(f"the scheme {name!r} needs a step: add `step` under `time`, or set time.step")
    return model.step
