"""Correlations between two arrays with nothing missing."""

import math
from typing import NamedTuple

import numpy as np

from instruments.analysis.covariation import correlation_p
from instruments.analysis.estimates import Z, differ
from instruments.analysis.forms import Values
from instruments.analysis.results import Unavailable


class Pearson(NamedTuple):
    r: float
    low: float
    high: float
    p: float


class Spearman(NamedTuple):
    rho: float
    rho_p: float


def pearson(x: Values, y: Values) -> Pearson:
    n = len(x)
    if n < 4:
        raise Unavailable("A correlation needs at least four participants with both values.")
    if not (differ(x) and differ(y)):
        raise Unavailable("One of the two is the same for everyone, so there is no correlation.")
    x, y = x - x.mean(), y - y.mean()
    r = float((x * y).sum() / math.sqrt((x * x).sum() * (y * y).sum()))
    if abs(r) >= 1:
        r = math.copysign(1, r)
        return Pearson(r, r, r, 0.0)
    z, margin = math.atanh(r), Z / math.sqrt(n - 3)

    return Pearson(r, math.tanh(z - margin), math.tanh(z + margin), correlation_p(r, n))


def spearman(x: Values, y: Values) -> Spearman:
    result = pearson(_ranks(x), _ranks(y))
    return Spearman(result.r, result.p)


def _ranks(values: Values) -> Values:
    # Equal scores that were reached by different sums may differ in the last bit, and are still ties.
    _, place, ties = np.unique(values.round(9), return_inverse=True, return_counts=True)
    return (ties.cumsum() - (ties - 1) / 2)[place]
