"""Covariances and correlations of an array's columns. NaN stands for no value, going in and coming out."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import betainc

Array = NDArray[np.float64]

FEWEST = 3
"""Any two points lie on a line, so a correlation needs three."""
ROUNDING = 1e-10
"""A difference that is this small a share of what it was taken from is left over from rounding."""


class Covariation(NamedTuple):
    n: NDArray[np.int_]
    covariances: Array
    correlations: Array


def ratio(top: ArrayLike, bottom: ArrayLike, above: ArrayLike = 0.0) -> Array:
    """The quotient, or NaN where `bottom` is not greater than `above`."""
    return np.divide(top, np.where(np.greater(bottom, above), bottom, np.nan))


def pairwise(values: Array) -> Covariation:
    """For each pair of columns, from the rows that have both."""
    known = ~np.isnan(values)
    weights = known.astype(float)
    filled = np.where(known, values, 0.0)
    centred = np.where(known, values - ratio(filled.sum(axis=0), weights.sum(axis=0)), 0.0)
    n = weights.T @ weights
    sums = centred.T @ weights
    means = ratio(sums, n, FEWEST - 1)
    squares = (centred * centred).T @ weights
    spread = squares - sums * means
    size = np.abs(filled).max(axis=0, initial=0.0)[:, None]
    varies = spread > ROUNDING * squares + n * (ROUNDING * size) ** 2
    spread = spread * varies
    products = (centred.T @ centred - sums * means.T) * (varies & varies.T)
    correlations = ratio(products, np.sqrt(spread * spread.T)).clip(-1, 1)
    return Covariation(n.astype(int), ratio(products, n - 1), correlations)


def correlation(first: Array, second: Array) -> float:
    """Pearson's r."""
    return float(pairwise(np.array([first, second]).T).correlations[0, 1])


def correlation_p(r: float, n: int) -> float:
    """Two-sided, from the t distribution with n - 2 degrees of freedom."""
    return float(betainc((n - 2) / 2, 0.5, 1 - r * r))


def row_means(values: Array) -> Array:
    """The mean of the values that each row has."""
    return ratio(np.nansum(values, axis=1), (~np.isnan(values)).sum(axis=1))


def mean_and_sd(values: Array) -> tuple[float, float]:
    known = values[~np.isnan(values)]
    return float(ratio(known.sum(), len(known))), float(known.std(ddof=1)) if len(known) > 1 else np.nan
