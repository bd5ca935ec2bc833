"""How far fitted values are from the data, and how much further still counts as a fit."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from hbvrep.model.numeric import Array

LOSSES = ("squares", "poisson", "negative-binomial")
_SIZES = (1e-3, 1e6)  # the negative binomial's dispersion k, of which the greatest is as good as Poisson's


class Misfit(NamedTuple):
    value: float  # the sum of squares, or −2 log-likelihood
    weights: Array  # its gradient is 2·weights·(fitted − observed), and its expected curvature 2·weights
    dispersion: float | None = None


def misfit(loss: str, observed: Array, fitted: Array) -> Misfit:
    if loss == "squares":
        return Misfit(float((residuals := observed - fitted) @ residuals), np.ones(observed.size))
    mean = np.maximum(fitted, 1e-100)
    if loss == "poisson":
        terms = observed * np.log(mean) - mean - special.gammaln(observed + 1)
        return Misfit(-2 * float(terms.sum()), 1 / mean)
    k = _dispersion(observed, mean)
    ways = -special.betaln(k, observed + 1) - np.log(k + observed)
    terms = ways - k * np.log1p(mean / k) - observed * np.log1p(k / mean)
    return Misfit(-2 * float(terms.sum()), 1 / (mean + mean * mean / k), k)


def _dispersion(observed: Array, mean: Array) -> float:
    """The k that suits these means best. The variance is mean + mean²/k."""
    from scipy.optimize import brentq

    def score(log_k: float) -> float:
        k = math.exp(log_k)
        ways = special.digamma(observed + k) - special.digamma(k)
        return float(np.sum(ways - np.log1p(mean / k) + (mean - observed) / (mean + k)))

    low, high = map(math.log, _SIZES)
    return (
        _SIZES[1]
        if score(high) >= 0
        else _SIZES[0]
        if score(low) <= 0
        else math.exp(brentq(score, low, high))
    )


def variance(loss: str, value: float, observed: Array, estimated: int) -> float:
    """The rise in the misfit at one standard error. Exact data are taken to be good to six digits."""
    return (
        (max(value, 1e-12 * float(observed @ observed)) or 1e-300) / (observed.size - estimated)
        if loss == "squares"
        else 1.0
    )


def quantile(loss: str, level: float, freedom: int) -> float:
    """How many standard errors an interval spans on each side."""
    tail = (1 + level) / 2
    return float(special.stdtrit(freedom, tail) if loss == "squares" else special.ndtri(tail))
