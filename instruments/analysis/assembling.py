"""From answers to the arrays of `Forms`, a column at a time."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, repeat

import numpy as np
from numpy.typing import NDArray

from instruments.analysis.forms import Values, Variable
from instruments.schema import Instrument, Item

SEXES = ("female", "male", "other")

Row = Mapping[str, str | float]
"""One form's values by item, as numbers or as their text. Nothing that the skip logic rules out."""


def columns(rows: Sequence[Row], names: Iterable[str]) -> dict[str, Values]:
    names = list(names)
    cells = chain.from_iterable(map(row.get, names, repeat(np.nan)) for row in rows)
    grid = np.fromiter(map(float, cells), np.float64).reshape(len(rows), len(names))
    return dict(zip(names, grid.T.copy(), strict=True))


def item_points(
    instrument: Instrument, rows: Sequence[Row], keys: Iterable[tuple[Instrument, Sequence[int]]]
) -> tuple[dict[str, Values], dict[str, NDArray[np.bool_]]]:
    """`Forms.points` and `Forms.answered`. `keys` has each scoring key with the places of its rows."""
    listed = dict.fromkeys(name for scale in instrument.scales for name in scale.items)
    points = {name: np.full(len(rows), np.nan) for name in listed}
    answered = {name: np.zeros(len(rows), np.bool_) for name in listed}
    for key, places in keys:
        sources = [i for i in key.items.values() if (i.counts_as or i.id) in listed and i.kind.is_numeric]
        values = columns([rows[place] for place in places], (item.id for item in sources))
        at = np.array(places, np.intp)
        # Points that another item lends come last, because they replace an item's own.
        for item in sorted(sources, key=lambda item: bool(item.counts_as)):
            name, earned = item.counts_as or item.id, _earned(item, values[item.id])
            scored = ~np.isnan(earned)
            points[name][at[scored]] = earned[scored]
            answered[name][at] |= ~np.isnan(values[item.id])
    return points, answered


def _earned(item: Item, values: Values) -> Values:
    if item.points_per_unit is not None:
        return values * item.points_per_unit
    earned = np.full(len(values), np.nan)
    for code, points in item.points.items():
        if points is not None:
            earned[values == code] = points
    return earned


def characteristics(ages: Sequence[float | None], sexes: Sequence[str]) -> dict[str, Variable]:
    codes = [SEXES.index(sex) if sex else None for sex in sexes]
    levels = {code: sex.capitalize() for code, sex in enumerate(SEXES) if code in codes}
    return _known(
        {
            "age": Variable("Age", np.array(ages, np.float64)),
            "sex": Variable("Sex", np.array(codes, np.float64), levels),
        }
    )


def covariates(instrument: Instrument, rows: Sequence[Row]) -> dict[str, Variable]:
    """The measures of an instrument of covariates, as INSTRUMENT.ITEM."""
    found = {}
    measures = [item for item in instrument.items.values() if item.kind.is_numeric]
    for name, values in columns(rows, (item.id for item in measures)).items():
        item = instrument.items[name]
        levels = {o.code: o.label or o.printed for o in item.options if not o.not_applicable}
        if item.kind.has_options:
            values[~np.isin(values, list(levels))] = np.nan
        title = item.text.replace("**", "") + (f" ({item.unit})" if item.unit else "")
        found[f"{instrument.id}.{name}"] = Variable(title, values, levels, item.snellen)
    return _known(found)


def _known(variables: dict[str, Variable]) -> dict[str, Variable]:
    return {key: each for key, each in variables.items() if not np.isnan(each.values).all()}
