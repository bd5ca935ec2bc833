"""The "unconditionally positivity preserving" scheme, with f = gain − loss·u and λ = Dτ/h².

    u⁺ = (u + λ·Σ neighbours + τ·gain) / (1 + λ·(number of neighbours) + τ·loss)

The centre of the stencil is at the new time and its neighbours at the old one. That multiplies ∂u/∂t by
1 + λ·(number of neighbours), so the scheme converges only if τ/h² → 0.
"""

from hbvrep.model.numeric import Array
from hbvrep.model.terms import gain_and_loss
from hbvrep.solvers.diffusion.scheme import Scheme
from hbvrep.solvers.diffusion.source import Source


def _factor(loss: Array, ratio: Array, wave: Array, axes: int) -> Array:
    return (1 + 2 * axes * ratio * (1 - 2 * wave)) / (1 + 2 * axes * ratio + loss)


def _kernel(source: Source) -> None:
    for k, (gain, loss) in enumerate(zip(*gain_and_loss(source.model), strict=True)):
        inflow, outflow = source.exchange(k)
        above, below = source.plus(f"u[{k}, p]", "tau", gain), source.plus(f"1.0 + {outflow}", "tau", loss)
        # As a reciprocal, a constant denominator is divided once and not at every node.
        source.update(k, f"v[{k}, p] = ({inflow} + {above})*(1.0/{below})")


SCHEME = Scheme(
    title="UPP",
    step="u⁺ = (u + λ·Σ neighbours + τ·gain) / (1 + nλ + τ·loss)",
    error="τ + h² + τ/h²",
    time_order=1,
    space_order=2,
    conservative=False,
    factor=_factor,
    kernel=_kernel,
    implicit_loss=True,
)
