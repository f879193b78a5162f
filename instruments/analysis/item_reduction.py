"""Six measures of what each item adds to a pool of items."""

from typing import NamedTuple

import numpy as np

from instruments.analysis import consistency
from instruments.analysis.covariation import (
    ROUNDING,
    Array,
    Covariation,
    mean_and_sd,
    pairwise,
    ratio,
    row_means,
)
from instruments.analysis.forms import Forms
from instruments.analysis.item_sets import ITEM_COLUMNS, figures, item_cells, points_of
from instruments.analysis.results import Cell, Column, Table, Unavailable

REDUNDANT_ABOVE = 0.8
ACCEPTABLE_ABOVE = 0.6
MISSING_ABOVE = 15

COLUMNS = [
    *ITEM_COLUMNS,
    Column("n", "n", "count"),
    Column("missing_pct", "Missing", "percent"),
    Column("variation", "Coefficient of variation", "coefficient"),
    Column("inter_item_max", "Highest inter-item r", "coefficient"),
    Column("item_total", "Item-total r", "coefficient"),
    Column("alpha_if_dropped", "Alpha if dropped", "coefficient"),
    Column("loading", "Largest loading", "coefficient"),
    Column("flag", "Flagged for"),
]
METHOD = (
    "The share of forms without a score; SD over mean; the highest Pearson's r with another item; r with the "
    "mean of each form's scored items; Cronbach's alpha without the item; and the largest varimax loading, "
    f"whatever its sign. Flagged: more than {MISSING_ABOVE}% missing, an inter-item r above "
    f"{REDUNDANT_ABOVE}, an item-total r or a loading of {ACCEPTABLE_ABOVE} or less, and an alpha that rises "
    "without the item. The coefficient of variation has no cut-off."
)


class Pool(NamedTuple):
    names: list[str]
    kept: list[int]
    """The places in `names` of the items that could be correlated, which the fields below describe."""
    found: Covariation
    loadings: Array
    """The largest of each item."""


def reduction_table(forms: Forms, pool: Pool, basis: str) -> Table:
    points = points_of(forms, pool.names)
    pooled = points[:, pool.kept]
    item_total = pairwise(np.vstack([row_means(pooled), pooled.T]).T).correlations[0, 1:]
    alpha = consistency.alpha(pool.found.covariances)
    dropped = consistency.alpha_if_dropped(pool.found.covariances)
    closest = np.where(np.eye(len(pool.kept)), -1, pool.found.correlations).max(axis=1)
    method = f"{METHOD} {basis}" + ("" if np.isnan(alpha) else f" Alpha with all of them is {alpha:.3f}.")
    table = Table("item_reduction", "Item reduction", method, len(points), list(COLUMNS))
    for place, (name, values) in enumerate(zip(pool.names, points.T, strict=True)):
        n = int((~np.isnan(values)).sum())
        mean, sd = mean_and_sd(values)
        row: dict[str, Cell] = dict.fromkeys(column.key for column in COLUMNS)
        row |= item_cells(forms.instrument, name)
        row |= {"n": n, "missing_pct": 100 * (len(values) - n) / len(values)}
        why = "The mean is not above zero." if n > 1 else "Fewer than two forms have a score."
        row |= figures(why, variation=float(ratio(sd, mean, ROUNDING)))
        if place in pool.kept:
            at = pool.kept.index(place)
            row["inter_item_max"] = float(closest[at])
            row |= figures("The total does not vary.", item_total=item_total[at])
            row |= figures("The other items give no alpha.", alpha_if_dropped=dropped[at])
            row |= figures("The rotation did not settle.", loading=pool.loadings[at])
        else:
            row["inter_item_max"] = Unavailable("This item varies too little, or too few forms have it.")
        table.rows.append(row | {"flag": _flags(row, alpha)})
    return table


def _flags(row: dict[str, Cell], alpha: float) -> str:
    def value(key: str) -> float:
        # Rounded so that a figure which lies on a cut-off is not tipped over it.
        return round(cell, 10) if isinstance(cell := row[key], float) else np.nan

    flags = {
        "missing": value("missing_pct") > MISSING_ABOVE,
        "inter-item": value("inter_item_max") > REDUNDANT_ABOVE,
        "item-total": value("item_total") <= ACCEPTABLE_ABOVE,
        "alpha": value("alpha_if_dropped") > round(alpha, 10),
        "loading": value("loading") <= ACCEPTABLE_ABOVE,
    }
    return ", ".join(name for name, raised in flags.items() if raised).capitalize()
