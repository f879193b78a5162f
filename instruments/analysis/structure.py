"""The principal components of an instrument's items, or of one scale's."""

import numpy as np

from instruments.analysis.components import principal, varimax
from instruments.analysis.covariation import ROUNDING, Array, Covariation, pairwise
from instruments.analysis.forms import Forms
from instruments.analysis.item_reduction import Pool, reduction_table
from instruments.analysis.item_sets import (
    ITEM_COLUMNS,
    item_cells,
    item_numbers,
    listed_items,
    points_of,
    related_items,
)
from instruments.analysis.results import Cell, Column, Scree, Table, Unavailable
from instruments.schema import Instrument

FEWEST_SHARED = 10
"""The forms that each pair of items must have in common."""
MOST_UNASKED = 10
"""The most components that are kept unless a number is asked for."""
FORMS_PER_ITEM = 5
"""A common rule of thumb for the smallest sample."""


def tables(forms: Forms, scale: str | None = None, components: int | None = None) -> list[Table]:
    """Eigenvalues, loadings and item reduction, for the items of `scale` or else of every scale."""
    instrument = forms.instrument
    method = "Principal components of Pearson's correlations between the items."
    eigenvalues = Table("eigenvalues", "Eigenvalues", method, len(forms.participants))
    try:
        names = _chosen(instrument, scale)
        points = points_of(forms, names)
        found = pairwise(points)
        kept = _correlated(found)
    except Unavailable as why:
        eigenvalues.instead = str(why)
        return [eigenvalues]
    found = Covariation(*(matrix[np.ix_(kept, kept)] for matrix in found))  # type: ignore[arg-type]
    n = int((~np.isnan(points[:, kept])).any(axis=1).sum())
    basis = _basis(instrument, names, kept, found, n)
    values, unrotated = principal(found.correlations)
    eigenvalues.n, eigenvalues.method = n, f"{method} {basis}"
    _list_eigenvalues(eigenvalues, values)

    count, rule = _how_many(values, components)
    method = f"Principal components, rotated by varimax with Kaiser's normalisation. {rule} {basis}"
    loadings = Table("loadings", "Component loadings", method, n)
    try:
        rotated = varimax(unrotated[:, :count])
    except Unavailable as why:
        loadings.instead, strongest = str(why), np.full(len(kept), np.nan)
    else:
        _list_loadings(loadings, instrument, [names[at] for at in kept], rotated)
        strongest = np.abs(rotated).max(axis=1)
    result = [eigenvalues, loadings, reduction_table(forms, Pool(names, kept, found, strongest), basis)]
    for table in result:
        table.title += f": {instrument.scale_by_id[scale].title}" if scale else ""
    return result


def _chosen(instrument: Instrument, scale: str | None) -> list[str]:
    if scale:
        if scale not in instrument.scale_by_id:
            raise Unavailable("This instrument has no such scale.")
        return related_items(instrument, instrument.scale_by_id[scale])
    if len(names := listed_items(instrument)) < 2:
        raise Unavailable("This instrument has fewer than two items with points of their own.")
    return names


def _correlated(found: Covariation) -> list[int]:
    """Items of which every pair has a correlation. The one that lacks the most is left out first."""
    lacking = np.isnan(found.correlations) | (found.n < FEWEST_SHARED)
    kept = np.flatnonzero(~lacking.diagonal()).tolist()
    while (gaps := lacking[np.ix_(kept, kept)].sum(axis=1)).any():
        del kept[np.lexsort((found.n.diagonal()[kept], -gaps))[0]]
    if len(kept) < 2:
        raise Unavailable(f"This needs two items that vary and are both scored on {FEWEST_SHARED} forms.")
    return kept


def _basis(instrument: Instrument, names: list[str], kept: list[int], found: Covariation, n: int) -> str:
    shared = found.n[np.triu_indices(len(kept), 1)]
    fewest, most = shared.min(), shared.max()
    basis = (
        f"Each pair of the {len(kept)} items is taken from the forms that have both scored "
        f"(pairwise deletion): {most if fewest == most else f'{fewest} to {most}'} forms."
    )
    if left_out := [name for at, name in enumerate(names) if at not in kept]:
        basis += (
            f" Left out for not varying, or for sharing fewer than {FEWEST_SHARED} forms with another item: "
            f"{item_numbers(instrument, left_out)}."
        )
    if n < FORMS_PER_ITEM * len(kept):
        basis += f" With fewer than {FORMS_PER_ITEM} forms for each item, the components may be unstable."
    return basis


def _how_many(eigenvalues: Array, asked: int | None) -> tuple[int, str]:
    if asked is not None:
        count = min(max(asked, 1), int((eigenvalues > 0).sum()))
        why = "as asked" if count == asked else f"the nearest possible to the {asked} asked for"
    else:
        above = int((eigenvalues > 1 + ROUNDING).sum())
        count = min(max(above, 1), MOST_UNASKED)
        why = "those with an eigenvalue above 1"
        if count != above:
            why = f"the largest of the {above} with an eigenvalue above 1" if above else "the least possible"
    return count, f"Components kept: {count}, {why}."


def _list_eigenvalues(table: Table, values: Array) -> None:
    table.columns = [
        Column("component", "Component", "count"),
        Column("eigenvalue", "Eigenvalue", "coefficient"),
        Column("variance_pct", "Variance", "percent"),
        Column("cumulative_pct", "Cumulative", "percent"),
    ]
    shares = 100 * values / len(values)
    lines = zip(range(1, len(values) + 1), *np.array([values, shares, shares.cumsum()]).tolist(), strict=True)
    table.rows = [dict(zip((column.key for column in table.columns), line, strict=True)) for line in lines]
    table.charts = [Scree("Scree plot", values.tolist())]
    if values[-1] < 0:
        table.method += " Some eigenvalues are below zero, because the pairs rest on different forms."


def _list_loadings(table: Table, instrument: Instrument, names: list[str], loadings: Array) -> None:
    columns = [Column(f"component_{at}", f"C{at}", "coefficient") for at in range(1, loadings.shape[1] + 1)]
    columns.append(Column("communality", "Communality", "coefficient"))
    table.columns = ITEM_COLUMNS + columns

    def cells(line: Array, total: float) -> dict[str, Cell]:
        return dict(zip((column.key for column in columns), [*line.tolist(), float(total)], strict=True))

    for name, line in zip(names, loadings, strict=True):
        table.rows.append(item_cells(instrument, name) | cells(line, line @ line))
    shares = (loadings**2).mean(axis=0)
    table.rows.append({"id": None, "number": None, "text": "Share of variance"} | cells(shares, shares.sum()))
