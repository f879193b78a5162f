"""Forms made straight from items' points, for tests of the statistics."""

import numpy as np

from instruments.analysis.covariation import row_means
from instruments.analysis.forms import Forms
from instruments.analysis.item_sets import listed_items
from instruments.schema import Instrument
from instruments.scoring import item_points, score


def _names(count):
    return [f"p{at}" for at in range(count)]


def one_scale(rows, *, low=0, high=100, participants=None):
    """One scale, `all`, of the items q1, q2 and so on. None is no answer."""
    values = np.array(rows, dtype=float)
    names = [f"q{at}" for at in range(1, values.shape[1] + 1)]
    shared = {"text": "Asked", "type": "decimal", "min": low, "max": high, "points_per_unit": 1}
    instrument = Instrument(
        id="trial",
        title="Trial",
        short_title="Trial",
        sections=[{"items": [{"id": name, "number": name[1:]} | shared for name in names]}],
        scales=[{"id": "all", "title": "All", "basis": "provisional", "items": names}],
    )
    points = dict(zip(names, values.T, strict=True))
    answered = {name: ~np.isnan(column) for name, column in points.items()}
    participants = participants or _names(len(values))
    return Forms(instrument, participants, points, answered, {"all": row_means(values)}, [""] * len(values))


def from_answers(instrument, sheets):
    points = [item_points(instrument, sheet) for sheet in sheets]
    scores = [score(instrument, sheet) for sheet in sheets]
    names = listed_items(instrument)
    return Forms(
        instrument,
        _names(len(sheets)),
        {name: np.array([form.get(name) for form in points], dtype=float) for name in names},
        {name: np.array([name in sheet for sheet in sheets], dtype=bool) for name in names},
        {s.id: np.array([form[s.id].value for form in scores], dtype=float) for s in instrument.scales},
        [""] * len(sheets),
    )


def table(tables, table_id):
    (found,) = (each for each in tables if each.id == table_id)
    return found


def row(tables, table_id, row_id):
    (found,) = (each for each in table(tables, table_id).rows if each["id"] == row_id)
    return found
