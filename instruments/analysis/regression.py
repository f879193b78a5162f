"""Linear and logistic models, on arrays with nothing missing. Each model gets an intercept."""

import math
import warnings
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from instruments.analysis.estimates import Estimate, Z, differ, t_estimate
from instruments.analysis.forms import Values, Variable
from instruments.analysis.results import Unavailable

SEPARATED = (
    "The score or a covariate separates the groups completely or almost so, "
    "and an odds ratio cannot be estimated."
)
LARGEST_ODDS_RATIO = 10_000
"""An interval that reaches beyond this, or below its inverse, says only that the groups barely overlap."""


class Term(NamedTuple):
    title: str
    values: Values


class Linear(NamedTuple):
    slopes: list[Estimate]
    betas: list[float]
    r2: float
    adjusted_r2: float
    p: float


class OddsRatio(NamedTuple):
    odds_ratio: float
    low: float
    high: float
    p: float


def complete(variables: Sequence[Variable], n: int) -> NDArray[np.bool_]:
    """Which of the n participants have a value for every variable."""
    return ~np.isnan(sum((variable.values for variable in variables), np.zeros(n)))


def terms(variables: Sequence[Variable], among: NDArray[np.bool_]) -> list[Term]:
    """A column for each number, and for each category but the first. What never varies gives none."""
    found = []
    for variable in variables:
        values = variable.values[among]
        if not differ(values):
            continue
        if not variable.levels:
            found.append(Term(variable.title, values))
            continue
        codes = [int(code) for code in np.unique(values)]
        reference, *labels = (variable.levels.get(code, str(code)) for code in codes)
        found += [
            Term(f"{variable.title}: {label}, against {reference}", (values == code).astype(float))
            for code, label in zip(codes[1:], labels, strict=True)
        ]
    return found


def linear(outcome: Values, predictors: Sequence[Values]) -> Linear:
    from statsmodels.regression.linear_model import OLS

    design, spreads = _standardised(predictors, len(outcome))
    if not differ(outcome):
        raise Unavailable("Everyone has the same score, so there is nothing to explain.")
    fit = OLS(outcome - outcome.mean(), design, hasconst=True).fit(method="qr")
    if fit.rsquared > 1 - 1e-10:
        raise Unavailable("The model reproduces the score exactly, so there is no interval or test.")
    slopes = zip(fit.params[1:] / spreads, fit.bse[1:] / spreads, strict=True)
    return Linear(
        [t_estimate(slope, error, fit.df_resid) for slope, error in slopes],
        (fit.params[1:] / outcome.std()).tolist(),
        max(float(fit.rsquared), 0.0),
        float(fit.rsquared_adj),
        float(fit.f_pvalue) if fit.rsquared > 0 else 1.0,
    )


def odds_ratio(is_case: NDArray[np.bool_], predictors: Sequence[Values]) -> OddsRatio:
    """For one unit more of the first predictor, with Wald's interval and test."""
    from statsmodels.discrete.discrete_model import Logit

    if min(is_case.sum(), (~is_case).sum()) < 2:
        raise Unavailable("A model needs at least two participants in each group.")
    design, spreads = _standardised(predictors, len(is_case))
    # Separation announces itself in warnings. It is told from the fit below, and put in words.
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        try:
            fit = Logit(is_case.astype(float), design, hasconst=True, check_rank=False).fit(disp=False)
            errors = fit.bse
        except (np.linalg.LinAlgError, ValueError):
            raise Unavailable(SEPARATED) from None
    # Under separation Newton's steps never shrink, or they stall where the likelihood is flat.
    if not (fit.mle_retvals["converged"] and (errors < 1000).all()):
        raise Unavailable(SEPARATED)
    slope, error = float(fit.params[1] / spreads[0]), float(errors[1] / spreads[0])
    if abs(slope) + Z * error > math.log(LARGEST_ODDS_RATIO):
        raise Unavailable("The groups overlap too little, or the scores vary too little, for an odds ratio.")
    p = math.erfc(abs(slope / error) / math.sqrt(2))
    return OddsRatio(math.exp(slope), math.exp(slope - Z * error), math.exp(slope + Z * error), p)


def _standardised(predictors: Sequence[Values], n: int) -> tuple[Values, Values]:
    """The design matrix and each predictor's SD. In SDs, one tolerance suits every unit of measure."""
    needed = max(len(predictors), 1) + 3
    if n < needed:
        raise Unavailable(f"This model needs at least {needed} participants with all of its values.")
    if not predictors or not all(map(differ, predictors)):
        raise Unavailable("A predictor is the same for everyone, so the model cannot be fitted.")
    rows = np.array(predictors)
    spreads = rows.std(axis=1)
    rows = (rows - rows.mean(axis=1, keepdims=True)) / spreads[:, None]
    if np.linalg.eigvalsh(rows @ rows.T / n)[0] < 1e-6:
        raise Unavailable("One predictor follows from the others, so their effects cannot be told apart.")
    return np.vstack([np.ones(n), rows]).T, spreads
