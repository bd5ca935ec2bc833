"""Sudden changes to a variable that has sunk so far that the kernel follows its logarithm."""

import math

import numpy as np

from hbvrep.solvers.integrator.kernel.work import SMALLEST
from hbvrep.solvers.integrator.native import kernel
from hbvrep.solvers.integrator.workspace import Workspace


def put(space: Workspace, i: int, m: float, e: float) -> None:
    """Set variable i to m·exp(e), in the form that suits that size."""
    size = math.log(abs(m)) + e if m else math.inf
    if space.may_sink[i] and size < math.log(SMALLEST):
        space.y[i], space.sign[i] = size, math.copysign(1, m)
    else:
        space.y[i], space.sign[i] = math.copysign(math.exp(min(size, 700)), m) if m and e else m, 0.0


def feed(space: Workspace, instant: float, *, ahead: bool = False) -> bool:
    """Apply an `instant` of any flow that would swamp a sunken variable, and say whether there was one.

    `ahead` takes the flows from an instant later, for those that are only setting in.
    """
    w, fed = space.fields, False
    for _ in space.system.flows:
        t, y = w.t, space.y.copy()
        if ahead:
            space.y += np.where(space.sign == 0, instant * space.evaluate()[space.system.rates], 0.0)
            w.t += instant
        flows = space.evaluate()[np.array(space.system.flows)]
        w.t, space.y[:] = t, y
        changed = [_fed(space, i, m * instant, e) for i, (m, e) in enumerate(flows.tolist())]
        if not any(changed):
            break
        fed = True
    kernel().settle(space.address)
    return fed


def _fed(space: Workspace, i: int, m: float, e: float) -> bool:
    y, sign = space.y[i], space.sign[i]
    size = math.log(abs(m)) + e if m else -math.inf
    if not sign:
        if y or not (space.may_sink[i] and -math.inf < size < math.log(SMALLEST)):
            return False
    elif not size > y + 1:
        return False
    elif m * sign < 0:  # it reaches 0
        space.may_sink[i], m = max(space.may_sink[i] - 1, 0), 0.0
    put(space, i, m, e)
    return True
