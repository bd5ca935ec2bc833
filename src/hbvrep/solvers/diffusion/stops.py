"""The times at which the steps of a run must end, wherever in space a term in t breaks."""

from itertools import product

import numpy as np

from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.breaks import Breaks, TimeTerms, breaks
from hbvrep.solvers.diffusion.grid import coordinates

_PLACES = 441


def stops(model: Model, end: float) -> tuple[Breaks, str | None]:
    """The breaks at every node, and a doubt if there are too many nodes to search."""
    terms = TimeTerms(model.rates)
    used = {name for term in (terms.branches, terms.shapes) for names in term.values() for name in names}
    lines = {axis: line for axis, line in coordinates(model).items() if axis in used}
    if sampled := np.prod([line.size for line in lines.values()]) > _PLACES:
        count = round(_PLACES ** (1 / len(lines)))
        lines = {axis: np.linspace(line[0], line[-1], count) for axis, line in lines.items()}
    found = [
        breaks(model, end=end, **dict(zip(lines, place, strict=True)))
        for place in product(*(line.tolist() for line in lines.values()))
    ]
    # Steps are short enough for a longer pulse wherever it falls.
    short = sampled and any(one.leapt_by(end / 200) for one in found)
    doubt = (
        f"a short pulse moves through space, and was sought at only {len(found)} places" if short else None
    )
    return Breaks(np.unique(np.concatenate([one.corners for one in found])), _thinned(found)), doubt


def _thinned(found: list[Breaks]) -> Array:
    """The features of all places, no closer together than they are at any one."""
    wanted: list[tuple[float, float]] = []
    for one in found:
        gaps = np.diff(one.features, prepend=-np.inf, append=np.inf)
        wanted += zip(one.features.tolist(), np.minimum(gaps[:-1], gaps[1:]).tolist(), strict=True)
    kept = [-np.inf]
    for time, gap in sorted(wanted):
        if time - kept[-1] >= gap / 2:
            kept.append(time)
    return np.array(kept[1:])
