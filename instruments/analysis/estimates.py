"""What the tests and models share: an estimate with its interval, and its place in a row."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from instruments.analysis.forms import Values
from instruments.analysis.results import Cell, Column, Unavailable

INTERVAL = [Column("low", "95% CI from", "coefficient"), Column("high", "95% CI to", "coefficient")]
Z = float(special.ndtri(0.975))
SCALE = Column("scale", "Scale")
N = Column("n", "n", "count")
P = Column("p", "p", "p")


class Estimate(NamedTuple):
    estimate: float
    low: float
    high: float
    t: float
    df: float
    p: float


def t_estimate(value: float, error: float, df: float) -> Estimate:
    """A value with the 95% interval and two-sided test that its standard error gives."""
    value, error, df = float(value), float(error), float(df)
    margin = float(special.stdtrit(df, 0.975)) * error
    t = value / error
    return Estimate(value, value - margin, value + margin, t, df, float(2 * special.stdtr(df, -abs(t))))


def known(values: Values) -> Values:
    return values[~np.isnan(values)]


def differ(values: Values) -> bool:
    """Whether there is more variation than rounding leaves between equal scores."""
    return len(values) > 1 and bool(np.ptp(values) > 1e-9 * max(1.0, np.abs(values).max()))


def mean_of(values: Values) -> float | None:
    return float(values.mean()) if len(values) else None


def sd_of(values: Values) -> float | None:
    return float(values.std(ddof=1)) if len(values) > 1 else None


def cells(first: str, compute: Callable[..., Any], *arguments: Any) -> dict[str, Cell]:
    """The fields of a named tuple, or under the key `first` the sentence that says why there are none."""
    try:
        return dict(compute(*arguments)._asdict())
    except Unavailable as why:
        return {first: why.with_traceback(None)}
