"""Global sensitivity: PRCC on a Latin hypercube (Marino et al., 2008), and Sobol indices."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import xarray as xr
from scipy import stats

from hbvrep.errors import ComputationError
from hbvrep.model.numeric import Array
from hbvrep.model.ranges import within


def global_sensitivity(
    function: Callable[[dict[str, Array]], Array],
    ranges: Mapping[str, Sequence[float]],
    *,
    samples: int = 4096,
    seed: int = 0,
) -> xr.Dataset:
    """How `function` varies over independent `ranges`. `samples` must be a power of 2.

    Returns `prcc`, `sobol_first` and `sobol_total` over `parameter`, and the hypercube's values `sampled`.
    """

    def on_unit_cube(shares: Array) -> Array:
        values = function({name: within(ranges[name], row) for name, row in zip(ranges, shares, strict=True)})
        if not np.isfinite(values).all():
            raise ComputationError("the value is undefined in part of the ranges; narrow them")
        return values

    cube = stats.qmc.LatinHypercube(len(ranges), rng=seed).random(samples).T
    sampled = on_unit_cube(cube)
    count = len(ranges)
    inputs = [stats.uniform()] * max(count, 2)  # SciPy fails on one input, so that gets an idle second
    sobol = stats.sobol_indices(func=lambda x: on_unit_cube(x[:count]), n=samples, dists=inputs, rng=seed)
    low, high = np.transpose(list(ranges.values()))
    columns = {
        "low": low,
        "high": high,
        "prcc": _prcc(cube, sampled),
        "sobol_first": sobol.first_order[:count],
        "sobol_total": sobol.total_order[:count],
    }
    variables = {name: ("parameter", values) for name, values in columns.items()}
    return xr.Dataset(variables | {"sampled": ("sample", sampled)}, coords={"parameter": list(ranges)})


def _prcc(inputs: Array, output: Array) -> Array:
    """The correlation of each input's ranks with the output's, once the other inputs' are regressed out."""
    ranks = stats.rankdata(np.vstack([inputs, output]), axis=1).T
    ranks -= ranks.mean(axis=0)
    found = []
    for i in range(len(inputs)):
        pair, others = ranks[:, [i, -1]], np.delete(ranks[:, :-1], i, axis=1)
        a, b = (pair - others @ np.linalg.lstsq(others, pair)[0]).T
        # Where the others explain everything, what is left is rounding.
        found.append(a @ b / np.sqrt((a @ a) * (b @ b)) if b @ b > 1e-6 else 0.0)
    return np.array(found)
