"""Forward Euler: u⁺ = u + τ·(div(D grad u) + f(t, u))."""

from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.scheme import Scheme
from hbvrep.solvers.diffusion.source import Source


def _factor(loss: Array, ratio: Array, wave: Array, axes: int) -> Array:
    return 1 - loss - 4 * axes * ratio * wave


def _kernel(source: Source) -> None:
    for k, rate in enumerate(source.model.rates):
        inflow, outflow = source.exchange(k)
        own = source.plus(f"(1.0 - {outflow})*u[{k}, p]", "tau", rate)
        source.update(k, f"v[{k}, p] = {inflow} + {own}")


SCHEME = Scheme(
    title="Forward Euler",
    step="u⁺ = u + τ(Au + f)",
    error="τ + h²",
    time_order=1,
    space_order=2,
    conservative=True,
    factor=_factor,
    kernel=_kernel,
)
