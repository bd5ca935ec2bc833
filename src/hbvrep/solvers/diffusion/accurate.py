"""The reference solver: the same grid as the other schemes, with the error in time under control."""

import numpy as np

from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.cosine import cosine_route
from hbvrep.solvers.diffusion.grid import hop_rate, sizes
from hbvrep.solvers.diffusion.reaction import Reaction
from hbvrep.solvers.diffusion.record import Progress, Record
from hbvrep.solvers.diffusion.stiff import stiff_route


def accurate(model: Model, times: Array, tolerance: float, progress: Progress | None = None) -> Record:
    """Go by cosine transform for as long as that is fast and safe, and by BDF from there on."""
    record = Record(model, times, progress)
    reaction, hops = Reaction(model, record), [hop_rate(model, state) for state in model.states]
    t, fields = 0.0, record.start
    with np.errstate(all="ignore"):
        if times[-1] > 0 and not (defined := np.isfinite(sizes(reaction(t, fields)))).all():
            record.blow_up(int(np.argmin(defined)), t)
            return record
        if all(hop.ndim == 0 for hop in hops):
            t, fields = cosine_route(reaction, np.array(hops), record, tolerance)
        if t < times[-1]:
            stiff_route(reaction, t, fields, record, tolerance)
    return record
