"""Multiple regression of each score on chosen covariates."""

from collections.abc import Sequence

import numpy as np

from instruments.analysis import regression
from instruments.analysis.estimates import INTERVAL, SCALE, N, P, differ
from instruments.analysis.forms import Forms
from instruments.analysis.results import Cell, Column, Table, Unavailable


def tables(forms: Forms, covariates: Sequence[str]) -> list[Table]:
    slopes = Table(
        "regression",
        "Multiple regression",
        "Least squares for each score on all the chosen covariates at once, among the participants who have "
        "them all. Each category is set against the first that occurs. Beta is the coefficient in SDs.",
        0,
        [
            SCALE,
            Column("term", "Covariate"),
            N,
            Column("estimate", "Coefficient", "coefficient"),
            *INTERVAL,
            Column("beta", "Beta", "coefficient"),
            P,
        ],
    )
    if unknown := [name for name in covariates if name not in forms.variables]:
        slopes.instead = f"The covariate “{unknown[0]}” is not recorded for these participants."
        return [slopes]
    variables = [forms.variables[name] for name in dict.fromkeys(covariates)]
    eligible = regression.complete(variables, len(forms.participants))
    slopes.n = int(eligible.sum())
    fits = Table(
        "regression_fit",
        "Multiple regression: fit",
        "The share of each score's variance that the covariates explain, with the F test of the whole model.",
        slopes.n,
        [SCALE, N, Column("r2", "R²", "coefficient"), Column("adjusted_r2", "Adjusted R²", "coefficient"), P],
    )
    for scale in forms.instrument.scales:
        among = eligible & ~np.isnan(forms.scores[scale.id])
        row: dict[str, Cell] = {"id": scale.id, "scale": scale.title, "n": int(among.sum())}
        terms = regression.terms(variables, among)
        try:
            model = regression.linear(forms.scores[scale.id][among], [term.values for term in terms])
        except Unavailable as why:
            slopes.rows.append(row | {"estimate": why.with_traceback(None)})
            fits.rows.append(row | {"r2": why})
            continue
        for term, slope, beta in zip(terms, model.slopes, model.betas, strict=True):
            slopes.rows.append({**row, "term": term.title, "beta": beta, **slope._asdict()})
        slopes.rows += [
            row | {"term": variable.title, "estimate": Unavailable("Left out: it is the same for everyone.")}
            for variable in variables
            if not differ(variable.values[among])
        ]
        fits.rows.append(row | {"r2": model.r2, "adjusted_r2": model.adjusted_r2, "p": model.p})
    return [slopes, fits]
