"""Which states can grow back from a trough, so that their size in it matters however small it is."""

import math
from typing import Any

import numpy as np

from hbvrep.model.expression import names
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.intervals import enclose
from hbvrep.solvers.signs import keeps_sign

DEEPEST = 1e-250  # to which such a state is followed


def can_regrow(model: Model, least: Array) -> Any:
    """For each state, whether it keeps its sign and feeds itself, at once or by way of others.

    `least` holds each state's least initial value.
    """
    kept = np.isin(model.states, keeps_sign(model))
    if (least[kept] < 0).any():
        return np.zeros_like(kept)
    reaches = np.array([np.isin(model.states, names(rate)) for rate in model.rates])
    np.fill_diagonal(reaches, False)
    for k in range(kept.size):
        reaches |= np.outer(reaches[:, k], reaches[k])
    boxes = {name: (value, value) for name, value in model.parameters.items()}
    boxes |= {name: (control.min, control.max) for name, control in model.controls.items()}
    boxes |= {"t": (0.0, model.end), **(model.space.axes if model.space else {})}
    boxes |= dict.fromkeys(model.states, (0.0, 1e20))
    found = kept & reaches.diagonal()
    for k in np.flatnonzero(kept & ~found).tolist():
        found[k] = enclose(model.rates[k], boxes | {model.states[k]: (0.0, math.inf)})[1] == math.inf
    return found
