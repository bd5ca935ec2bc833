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
    # Partial correlations are the normalized entries of the inverse correlation matrix.
    precision = np.linalg.pinv(np.corrcoef(stats.rankdata(np.vstack([cube, sampled]), axis=1)))
    prcc = -precision[-1, :-1] / np.sqrt(precision[-1, -1] * np.diag(precision)[:-1])
    sobol = stats.sobol_indices(func=on_unit_cube, n=samples, dists=[stats.uniform()] * len(ranges), rng=seed)
    low, high = np.transpose(list(ranges.values()))
    columns = {
        "low": low,
        "high": high,
        "prcc": np.clip(prcc, -1, 1),
        "sobol_first": np.atleast_1d(sobol.first_order),
        "sobol_total": np.atleast_1d(sobol.total_order),
    }
    variables = {name: ("parameter", values) for name, values in columns.items()}
    return xr.Dataset(variables | {"sampled": ("sample", sampled)}, coords={"parameter": list(ranges)})
