"""The schemes by name."""

from hbvrep.errors import InputError, unknown
from hbvrep.model.model import Model
from hbvrep.solvers.diffusion.crank_nicolson import CRANK_NICOLSON
from hbvrep.solvers.diffusion.euler import EULER
from hbvrep.solvers.diffusion.scheme import Scheme
from hbvrep.solvers.diffusion.semi_implicit import SEMI_IMPLICIT
from hbvrep.solvers.diffusion.upp import UPP

FIXED_STEP = {scheme.name: scheme for scheme in (EULER, CRANK_NICOLSON, UPP, SEMI_IMPLICIT)}
SCHEMES = ("accurate", *FIXED_STEP)


def fixed_step(name: str) -> Scheme:
    if name == "accurate":
        raise InputError(f"'accurate' has no fixed step. Choose from: {', '.join(FIXED_STEP)}.")
    if name not in FIXED_STEP:
        raise InputError(unknown("scheme", name, SCHEMES))
    return FIXED_STEP[name]


def step_of(model: Model, scheme: Scheme) -> float:
    if model.step is None:
        raise InputError(
            f"the scheme {scheme.name!r} needs a step: add `step` under `time`, or set time.step"
        )
    return model.step
