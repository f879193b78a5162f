"""How the scores of each scale and item are spread."""

from typing import NamedTuple

import numpy as np

from instruments.analysis.covariation import Array, mean_and_sd, ratio, row_means
from instruments.analysis.forms import Forms
from instruments.analysis.item_sets import ITEM_COLUMNS, figures, item_cells, listed_items, points_of
from instruments.analysis.results import Cell, Column, Histogram, Table
from instruments.schema import Instrument, Scale
from instruments.scoring import item_range, scale_range

FLAG_ABOVE = 20
"""The percentage at the floor or the ceiling beyond which it is called an effect."""
BARS = 10
TOLERANCE = 1e-9
"""The share of a range within which two scores are the same."""

COUNTS = [Column("n", "n", "count"), Column("missing_pct", "Missing", "percent")]
SPREAD = [
    Column("mean", "Mean", "score"),
    Column("sd", "SD", "score"),
    Column("median", "Median", "score"),
    Column("floor_pct", "At floor", "percent"),
    Column("ceiling_pct", "At ceiling", "percent"),
    Column("flag", f"Above {FLAG_ABOVE}%"),
]
SHARED_METHOD = (
    "Missing is the share of all forms without a score; the other figures rest on the n forms with one. "
    f"The SD is the sample's (n − 1). More than {FLAG_ABOVE}% at the floor or the ceiling is flagged."
)


class Limits(NamedTuple):
    """The lowest and the highest score that each form could have had."""

    low: Array | float
    high: Array | float


def tables(forms: Forms) -> list[Table]:
    instrument, n = forms.instrument, len(forms.participants)
    scales = Table(
        "scales",
        "Scales",
        "A form is at the floor or the ceiling when it has the lowest or the highest value that the scale "
        f"can take with the items scored on that form. {SHARED_METHOD}",
        n,
        [Column("scale", "Scale"), *COUNTS, *SPREAD],
    )
    items = Table(
        "items",
        "Items",
        "Each item's points as they enter its scales. The floor and the ceiling are the fewest and the most "
        f"points that it can give. {SHARED_METHOD} Missing includes the answers that carry no score, such as "
        "not applicable, which are also shown apart.",
        n,
        [*ITEM_COLUMNS, *COUNTS, Column("unscored_pct", "Answered, no score", "percent"), *SPREAD],
    )
    if not instrument.scales or not n:
        why = "There are no forms to describe." if instrument.scales else "This instrument has no scales."
        scales.instead = items.instead = why
        return [scales, items]
    for scale in instrument.scales:
        scores, span = forms.scores[scale.id], scale_range(instrument, scale)
        limits = _limits(forms, scale) if _uneven(instrument, scale) else Limits(*span)
        scales.rows.append({"id": scale.id, "scale": scale.title} | _spread(scores, limits, span))
        scales.charts += _histogram(scale.title, scores, span)
    for name in listed_items(instrument):
        points, span = forms.points[name], item_range(instrument, name)
        unscored = 100 * int((forms.answered[name] & np.isnan(points)).sum()) / n
        spread = _spread(points, Limits(*span), span)
        items.rows.append(item_cells(instrument, name) | spread | {"unscored_pct": unscored})
        items.charts += _histogram(f"Item {instrument.items[name].number}", points, span)
    if not items.rows:
        items.instead = "No item of this instrument has points of its own."
    return [scales, items]


def _uneven(instrument: Instrument, scale: Scale) -> bool:
    return scale_range(instrument, scale) != scale_range(instrument, scale, complete=True)


def _limits(forms: Forms, scale: Scale) -> Limits:
    """Where a scale's parts have different ranges, its limits depend on which of them were scored."""
    instrument = forms.instrument
    if not _uneven(instrument, scale):
        return Limits(*scale_range(instrument, scale))
    if scale.scales:
        values = np.column_stack([forms.scores[name] for name in scale.scales])
        parts = [_limits(forms, instrument.scale_by_id[name]) for name in scale.scales]
    else:
        values = points_of(forms, scale.items)
        parts = [Limits(*item_range(instrument, name)) for name in scale.items]

    def mean_where_scored(ends: tuple[Array | float, ...]) -> Array:
        columns = np.column_stack([np.broadcast_to(end, len(values)) for end in ends])
        return row_means(np.where(np.isnan(values), np.nan, columns))

    return Limits(*map(mean_where_scored, zip(*parts, strict=True)))


def _spread(values: Array, limits: Limits, span: tuple[float, float]) -> dict[str, Cell]:
    known = values[~np.isnan(values)]
    n, slack = len(known), TOLERANCE * (span[1] - span[0])
    floor = float(ratio(100 * (values <= limits.low + slack).sum(), n))
    ceiling = float(ratio(100 * (values >= limits.high - slack).sum(), n))
    effects = [name for name, share in (("floor", floor), ("ceiling", ceiling)) if share > FLAG_ABOVE]
    mean, sd = mean_and_sd(known)
    return {
        "n": n,
        "missing_pct": 100 * (len(values) - n) / len(values),
        **figures(
            "Only one form has a score." if n else "No form has a score.",
            mean=mean,
            sd=sd,
            median=float(np.median(known)) if n else np.nan,
            floor_pct=floor,
            ceiling_pct=ceiling,
        ),
        "flag": " and ".join(effects).capitalize(),
    }


def _histogram(title: str, values: Array, span: tuple[float, float]) -> list[Histogram]:
    """Equal bars over the possible range. A bar holds its lower edge, and the last its upper edge too."""
    known, (low, high) = values[~np.isnan(values)], span
    if not len(known) or low == high:
        return []
    bars = (((known - low) / (high - low) + TOLERANCE) * BARS).clip(0, BARS - 1).astype(int)
    edges = np.linspace(low, high, BARS + 1)
    return [Histogram(title, edges.tolist(), np.bincount(bars, minlength=BARS).tolist())]
