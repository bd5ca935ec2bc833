"""After a blow-up: the search for a step at which the scheme is stable."""

import math
from dataclasses import replace

import numpy as np

from hbvrep import limits
from hbvrep.model.model import Model
from hbvrep.solvers.diffusion.grid import space_of
from hbvrep.solvers.diffusion.march import march
from hbvrep.solvers.diffusion.scheme import Scheme

_TRIALS = 14
_VALUES = 4e9  # computed in all the trials together: a few seconds


def advice(model: Model, scheme: Scheme, first: float) -> str:
    """A sentence that gives a stable step, or says why none was found.

    The search starts at `first`, and halves. A step is stable if the run reaches the end,
    and no state gets twice as large as it does at half that step: a slow instability also reaches the end.
    """
    step = _round_down(first)
    size, budget = len(model.states) * math.prod(space_of(model).shape), _VALUES
    passed, peaks, failed = None, np.zeros(0), None
    for _ in range(_TRIALS):
        if model.end / step > min(limits.STEPS, budget / size):
            break
        trial = march(replace(model, step=step), scheme, np.array([model.end]))
        budget -= trial.steps * size
        reached = np.maximum(-trial.least, trial.greatest)
        if trial.failure:
            passed, failed = None, step
        elif passed and np.all(peaks <= 2 * reached):
            return f"A step of {passed:g} is stable: set time.step to that, or use the scheme 'accurate'."
        else:
            passed, peaks = step, reached
        step = _round_down(step / 2)
    if passed:
        return f"A step of {passed:g} reaches the end: set time.step to that, or use the scheme 'accurate'."
    if failed:
        return (
            f"So it does at step {failed:g}, and the equations may be the cause: try the scheme 'accurate'."
        )
    return (
        f"A step of {step:g} should be stable, but is too slow to try here. The scheme 'accurate' needs none."
    )


def _round_down(step: float) -> float:
    """To two digits, so that the step that is printed is the step that was tried."""
    exponent = math.floor(math.log10(step)) - 1
    return float(f"{math.floor(step / 10.0**exponent + 1e-9)}e{exponent}")
