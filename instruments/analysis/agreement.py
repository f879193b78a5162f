"""Intraclass correlations, numbered as by Shrout and Fleiss. NaN where a figure is undefined."""

from typing import Literal, NamedTuple

import numpy as np
from scipy.special import fdtri

from instruments.analysis.covariation import FEWEST, ROUNDING, Array, ratio


class Intraclass(NamedTuple):
    value: float = np.nan
    low: float = np.nan
    high: float = np.nan
    f: float = np.nan
    df1: int = 0
    df2: int = 0


def intraclass(ratings: Array, model: Literal[1, 2, 3], *, averaged: bool = False) -> Intraclass:
    """The ICC and its 95% interval, from a row for each participant and a column for each occasion.

    Model 1 is one-way, 2 is two-way with absolute agreement, and 3 is two-way with consistency.
    It is that of a single rating, or with `averaged` of the mean of a row.
    """
    n, k = ratings.shape
    if n < FEWEST:
        return Intraclass()
    centred = ratings - ratings.mean()
    rows, columns = centred.mean(axis=1, keepdims=True), centred.mean(axis=0)
    noise = (ROUNDING * np.abs(ratings).max()) ** 2
    between = k * (rows**2).sum() / (n - 1)
    if between <= noise:
        return Intraclass()
    df1, df2 = n - 1, (n if model == 1 else n - 1) * (k - 1)
    error = ((centred - rows - (0 if model == 1 else columns)) ** 2).sum() / df2
    # Only absolute agreement counts a shift between the occasions against the ratings.
    occasions = n * (columns**2).sum() / (k - 1) if model == 2 else error

    def estimate(f: float) -> float:
        unexplained = k * (error + (occasions - error) / n)
        explained = between / f - error
        return float(ratio(explained, explained + unexplained / (k if averaged else 1)))

    value, f = estimate(1), float(ratio(between, error, noise))
    if max(error, occasions) <= noise:
        return Intraclass(value, f=f, df1=df1, df2=df2)
    df = _satterthwaite(n, k, between, occasions, error) if model == 2 else df2
    # With next to no degrees of freedom the F distribution has no usable quantiles.
    low, high = (estimate(q) if 0 < q < np.inf else np.nan for q in fdtri(df1, df, [0.975, 0.025]).tolist())
    return Intraclass(value, low, high, f, df1, df2)


def _satterthwaite(n: int, k: int, between: float, occasions: float, error: float) -> float:
    """The degrees of freedom for the interval of absolute agreement."""
    icc = (between - error) / (between + (k - 1) * error + k * (occasions - error) / n)
    shift = k * icc * occasions
    rest = (n * (1 + (k - 1) * icc) - k * icc) * error
    return float(ratio((k - 1) * (n - 1) * (shift + rest) ** 2, (n - 1) * shift**2 + rest**2))
