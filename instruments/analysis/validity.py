"""Whether the scores tell groups apart, and go with what they should."""

from collections.abc import Sequence

from instruments.analysis import convergence, known_groups, odds, predictors
from instruments.analysis.forms import Forms
from instruments.analysis.groups import contrast
from instruments.analysis.results import Table, Unavailable


def tables(
    forms: Forms,
    *,
    patients: str | None = None,
    controls: str | None = None,
    adjust_for: str | None = None,
    other: Forms | None = None,
    covariates: Sequence[str] = (),
) -> list[Table]:
    """`adjust_for` is the id of a scale, or `other.ID` for one of `other`. `covariates` name variables."""
    n = len(forms.participants)
    if not (n and forms.instrument.scales):
        why = f"{forms.instrument.short_title} has no scales." if n else "There are no forms."
        return [
            Table("validity", "Validity", "Group comparisons, correlations and regression.", n, instead=why)
        ]
    try:
        sides = contrast(forms.groups, patients, controls)
    except Unavailable as reason:
        method = "Welch's t-test, and linear and logistic regression."
        found = [Table("groups", "Patients and controls", method, n, instead=str(reason))]
    else:
        found = [known_groups.compared(forms, sides), known_groups.adjusted(forms, sides)]
        found += odds.tables(forms, sides, adjust_for, other)
    if other:
        found.append(convergence.with_instrument(forms, other))
    found.append(convergence.with_acuity(forms))
    if covariates:
        found += predictors.tables(forms, covariates)
    return found
