"""Tests of a difference between groups or visits, on arrays with nothing missing."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special, stats

from instruments.analysis.estimates import Estimate, differ, t_estimate
from instruments.analysis.forms import Values
from instruments.analysis.results import Unavailable

RANDOM_TABLES = 20_000
TWO_GROUPS = "A test needs values from at least two groups."
TWO_IN_EACH = "A test needs at least two participants in each group."
ALL_THE_SAME = "Everyone has the same value, so there is nothing to test."


class Verdict(NamedTuple):
    test: str
    p: float


def welch(first: Values, second: Values) -> Estimate:
    """The first group's mean less the second's."""
    if min(len(first), len(second)) < 2:
        raise Unavailable(TWO_IN_EACH)
    if not (differ(first) or differ(second)):
        raise Unavailable("The values do not vary within either group, so there is no test.")
    a, b = (group.var(ddof=1) / len(group) for group in (first, second))
    df = (a + b) ** 2 / (a**2 / (len(first) - 1) + b**2 / (len(second) - 1))
    return t_estimate(first.mean() - second.mean(), math.sqrt(a + b), df)


def welch_anova(groups: Sequence[Values]) -> Verdict:
    """For groups of at least two each."""
    if len(groups) < 2:
        raise Unavailable("A test needs two groups with at least two participants each.")
    if not all(differ(group) for group in groups):
        raise Unavailable("The values do not vary within one of the groups, so there is no test.")
    return Verdict("Welch's ANOVA", float(stats.f_oneway(*groups, equal_var=False).pvalue))


def paired(changes: Values) -> Estimate:
    if len(changes) < 2:
        raise Unavailable("A test needs at least two participants with a score at both visits.")
    if not differ(changes):
        raise Unavailable("Everyone changed by the same amount, so there is no test.")
    return t_estimate(changes.mean(), changes.std(ddof=1) / math.sqrt(len(changes)), len(changes) - 1)


def ranks_compared(groups: Sequence[Values]) -> Verdict:
    """Mann-Whitney for two groups and Kruskal-Wallis for more. Empty groups are left out."""
    groups = [group for group in groups if len(group)]
    if len(groups) < 2:
        raise Unavailable(TWO_GROUPS)
    everyone = np.concatenate(groups)
    if not differ(everyone):
        raise Unavailable(ALL_THE_SAME)
    if len(everyone) == len(groups):
        raise Unavailable("Each group has only one value, so there is no test.")
    if len(groups) > 2:
        # Rounding can leave H just under zero, where the chi-square has no tail.
        h = max(float(stats.kruskal(*groups).statistic), 0.0)
        return Verdict("Kruskal-Wallis", float(special.chdtrc(len(groups) - 1, h)))
    exact = max(map(len, groups)) < 50 and len(np.unique(everyone)) == len(everyone)
    result = stats.mannwhitneyu(*groups, method="exact" if exact else "asymptotic")
    return Verdict("Mann-Whitney U", float(result.pvalue))


def counts_compared(counts: NDArray[np.int64]) -> Verdict:
    """Categories by groups: Pearson's chi-square, or Fisher's test if an expected count is under 5."""
    counts = counts[counts.any(axis=1)][:, counts.any(axis=0)]
    if counts.shape[1] < 2:
        raise Unavailable(TWO_GROUPS)
    if counts.shape[0] < 2:
        raise Unavailable(ALL_THE_SAME)
    if np.outer(counts.sum(axis=1), counts.sum(axis=0)).min() >= 5 * counts.sum():
        return Verdict("Chi-square", float(stats.chi2_contingency(counts, correction=False).pvalue))
    if counts.shape == (2, 2):
        return Verdict("Fisher's exact", float(stats.fisher_exact(counts).pvalue))
    return Verdict("Fisher's, simulated", _simulated_fisher(counts))


def _simulated_fisher(counts: NDArray[np.int64]) -> float:
    """The share of tables with these margins that are no likelier than this one."""
    # A fixed seed gives the same data the same p. Logarithms keep large tables from underflowing.
    tables = stats.random_table(counts.sum(axis=1), counts.sum(axis=0), seed=0)
    log_factorial = special.gammaln(np.arange(counts.sum() + 1) + 1)
    observed = log_factorial[counts].sum() - 1e-7
    batch = 1000
    as_rare = sum(
        int((log_factorial[tables.rvs(batch).astype(int)].sum(axis=(1, 2)) >= observed).sum())
        for _ in range(RANDOM_TABLES // batch)
    )
    return (as_rare + 1) / (RANDOM_TABLES + 1)
