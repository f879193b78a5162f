"""Internal consistency, from the covariance matrix of a scale's items. NaN where a figure is undefined."""

import numpy as np
from scipy.special import fdtri

from instruments.analysis.covariation import ROUNDING, Array, ratio


def _total_variance(covariances: Array) -> float:
    """The variance of the items' sum, if it has any."""
    total = covariances.sum()
    return float(total) if total > ROUNDING * covariances.trace() else np.nan


def _rest_variances(covariances: Array) -> Array:
    """For each item, the variance of the sum of the others, if it has any."""
    rest = covariances.sum() - 2 * covariances.sum(axis=1) + covariances.diagonal()
    return np.where(rest > ROUNDING * covariances.trace(), rest, np.nan)


def _alpha(k: int, own: Array, total: Array | float) -> Array:
    return ratio(k, k - 1) * (1 - own / total)


def alpha(covariances: Array) -> float:
    """Cronbach's alpha, not standardised."""
    return float(_alpha(len(covariances), covariances.trace(), _total_variance(covariances)))


def feldt_interval(value: float, n: int, k: int) -> tuple[float, float]:
    """The 95% interval of an alpha from n forms and k items."""
    low, high = 1 - (1 - value) * fdtri(n - 1, (n - 1) * (k - 1), [0.975, 0.025])
    return float(low), float(high)


def alpha_if_dropped(covariances: Array) -> Array:
    own = covariances.trace() - covariances.diagonal()
    return _alpha(len(covariances) - 1, own, _rest_variances(covariances))


def item_total(covariances: Array) -> Array:
    """Each item's correlation with the sum of all the items."""
    spread = np.sqrt(covariances.diagonal() * _total_variance(covariances))
    return ratio(covariances.sum(axis=1), spread).clip(-1, 1)


def item_rest(covariances: Array) -> Array:
    """Each item's correlation with the sum of the others: the corrected item-total correlation."""
    own = covariances.diagonal()
    return ratio(covariances.sum(axis=1) - own, np.sqrt(own * _rest_variances(covariances))).clip(-1, 1)


def guttman_split_half(covariances: Array) -> float:
    """The odd items against the even ones."""
    return float(4 * covariances[::2, 1::2].sum() / _total_variance(covariances))


def spearman_brown_split_half(covariances: Array) -> float:
    """The odd items against the even ones, allowing for halves of unequal length."""
    odd, even = covariances[::2, ::2], covariances[1::2, 1::2]
    r = np.clip(covariances[::2, 1::2].sum() / np.sqrt(_total_variance(odd) * _total_variance(even)), -1, 1)
    balance = 4 * len(odd) * len(even) / len(covariances) ** 2
    # With equal halves the balance is 1, and this is 2r / (1 + r).
    return float(ratio(2 * r, r + np.sqrt(r * r + balance * (1 - r * r)), ROUNDING))


def inter_item(correlations: Array) -> tuple[float, float, float]:
    """The mean, lowest and highest correlation among the pairs of items that have one."""
    pairs = correlations[np.triu_indices(len(correlations), 1)]
    pairs = pairs[~np.isnan(pairs)]
    return (pairs.mean(), pairs.min(), pairs.max()) if len(pairs) else (np.nan, np.nan, np.nan)
