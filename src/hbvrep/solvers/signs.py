"""Which states cannot turn negative."""

import math

from hbvrep.model.model import Model
from hbvrep.solvers.intervals import enclose

_ANY, _ZERO, _NOT_NEGATIVE = (-math.inf, math.inf), (0.0, 0.0), (0.0, math.inf)


def keeps_sign(model: Model) -> tuple[str, ...]:
    """The states that stay at 0 or above if they all start so, for any controls within their bounds.

    The test is that none has a negative rate at 0. It may miss a state, and does not look at events.
    """
    boxes = {name: (value, value) for name, value in model.parameters.items()}
    boxes |= {name: (control.min, control.max) for name, control in model.controls.items()}
    boxes |= {"t": (0.0, model.end), **(model.space.axes if model.space else {})}
    kept = model.states
    while True:
        boxes |= {state: _NOT_NEGATIVE if state in kept else _ANY for state in model.states}
        still = tuple(
            state
            for state, rate in zip(model.states, model.rates, strict=True)
            if state in kept and enclose(rate, boxes | {state: _ZERO})[0] >= 0
        )
        if still == kept:
            return kept
        kept = still
