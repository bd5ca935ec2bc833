"""Global sensitivity of R0, beside the local indices."""

import xarray as xr

from hbvrep.analysis.reproduction import r0, r0_over, sensitivity
from hbvrep.analysis.uncertainty import global_sensitivity
from hbvrep.model.model import Model


def compute(
    model: Model, *, spread: float, ranges: dict[str, list[float]], doublings: int, seed: int
) -> xr.Dataset:
    local = sensitivity(model)
    # A parameter whose local index is 0 does not enter R0, or is itself 0 and has no spread.
    varied = {
        name: ranges.get(name) or sorted([value * (1 - spread), value * (1 + spread)])
        for name, value in model.parameters.items()
        if abs(local[name]) > 1e-12 or name in ranges
    }
    run = global_sensitivity(lambda values: r0_over(model, values), varied, samples=2**doublings, seed=seed)
    return run.assign(
        R0=r0(model),
        index=("parameter", [local[name] for name in varied]),
        share_above_one=(run.sampled > 1).mean(),
    )
