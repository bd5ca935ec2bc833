"""A printed number against a computed one, to the digits printed or within a stated share."""

import math
from decimal import Decimal

from hbvrep.claims.part import Part
from hbvrep.claims.trial import Spec, Trial
from hbvrep.errors import ComputationError


def computed(spec: Spec, trial: Trial) -> float:
    value = trial.number(spec["value"], trial.measures(spec))
    if not math.isfinite(value):
        raise ComputationError(f"{spec['value']} is undefined")
    return value


def allowance(spec: Spec, trial: Trial) -> float:
    """How far off the computed number may be: half a unit in the last printed place, or the stated share."""
    rounding = 0.5 * 10.0 ** int(Decimal(spec["printed"]).as_tuple().exponent)
    return max(rounding, abs(float(spec["printed"])) * trial.number(spec["within"] or "0"))


def check(spec: Spec, trial: Trial) -> list[Part]:
    printed, value = float(spec["printed"]), computed(spec, trial)
    allowed = allowance(spec, trial)
    margin = allowed - abs(value - printed)
    return [Part(spec["label"], margin >= 0, "numeric", printed, value, margin, value - printed, allowed)]
