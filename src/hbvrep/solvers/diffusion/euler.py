"""Forward Euler: u⁺ = u + τ·(div(D grad u) + f(t, u))."""

from hbvrep.model.numeric import Array
from hbvrep.model.terms import gain_and_loss
from hbvrep.solvers.diffusion.scheme import Scheme
from hbvrep.solvers.diffusion.source import Source


def _factor(loss: Array, ratio: Array, wave: Array, axes: int) -> Array:
    return 1 - loss - 4 * axes * ratio * wave


def _kernel(source: Source) -> None:
    for k, (gain, loss) in enumerate(zip(*gain_and_loss(source.model), strict=True)):
        inflow, outflow = source.exchange(k)
        kept = source.plus(f"1.0 - {outflow}", "(-tau)", loss)
        source.update(k, f"v[{k}, p] = {inflow} + {source.plus(f'{kept}*u[{k}, p]', 'tau', gain)}")


EULER = Scheme("euler", time_order=1, space_order=2, conservative=True, factor=_factor, kernel=_kernel)
