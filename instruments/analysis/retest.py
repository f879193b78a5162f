"""How well each scale's scores agree between two visits."""

import numpy as np

from instruments.analysis.agreement import intraclass
from instruments.analysis.covariation import FEWEST, Array, correlation, correlation_p
from instruments.analysis.forms import Forms
from instruments.analysis.item_sets import figures
from instruments.analysis.results import Cell, Column, Table, Unavailable

COLUMNS = [
    Column("scale", "Scale"),
    Column("n", "n", "count"),
    Column("r", "Pearson's r", "coefficient"),
    Column("p", "p", "p"),
    Column("icc", "ICC", "coefficient"),
    Column("icc_low", "95% CI from", "coefficient"),
    Column("icc_high", "95% CI to", "coefficient"),
]


def retest_table(forms: Forms, retest: Forms) -> Table:
    later = {participant: at for at, participant in enumerate(retest.participants)}
    first = [at for at, participant in enumerate(forms.participants) if participant in later]
    second = [later[forms.participants[at]] for at in first]
    table = Table(
        "retest",
        "Test-retest" + (f": {forms.label} and {retest.label}" if forms.label and retest.label else ""),
        "Pearson's r with its two-sided p, and the intraclass correlation ICC(2,1) of Shrout and Fleiss "
        "(two-way, absolute agreement, single score) with its 95% interval, on the n participants who have "
        "the score at both visits.",
        len(first),
        list(COLUMNS),
    )
    if not first:
        table.instead = "No participant has a form at both visits."
        return table
    for scale in forms.instrument.scales:
        # The second visit may have used a version without this scale.
        again = retest.scores[scale.id][second] if scale.id in retest.scores else np.full(len(first), np.nan)
        pairs = np.column_stack([forms.scores[scale.id][first], again])
        pairs = pairs[~np.isnan(pairs).any(axis=1)]
        row: dict[str, Cell] = dict.fromkeys(column.key for column in COLUMNS)
        row |= {"id": scale.id, "scale": scale.title, "n": len(pairs)}
        table.rows.append(row | _agreement(pairs))
    return table


def _agreement(pairs: Array) -> dict[str, Cell]:
    if len(pairs) < FEWEST:
        why = Unavailable(f"Fewer than {FEWEST} participants have both scores.")
        return {"r": why, "icc": why}
    r, icc = correlation(pairs[:, 0], pairs[:, 1]), intraclass(pairs, 2)
    cells = figures("The scores at one visit do not vary.", r=r, p=correlation_p(r, len(pairs)))
    cells |= figures("The participants' mean scores do not vary.", icc=icc.value)
    if not np.isnan(icc.value):
        why_not = "No score changed." if np.allclose(*pairs.T) else "The scores vary too little for this."
        cells |= figures(why_not, icc_low=icc.low, icc_high=icc.high)
    return cells
