"""Telling whoever exports that some answers are not in the column that bears their item's id."""

from collections.abc import Iterator

from django.db.models import Count

from instruments.meanings import changed_items
from qolsite.exports.columns import Columns, columns_of
from qolsite.interviews.models import InstrumentVersion


def notices(instrument_id: str = "", *, covariates_only: bool = False) -> list[str]:
    """A sentence for each column ID.vN of the instrument, or of every instrument."""
    versions = InstrumentVersion.objects.order_by("instrument_id").values_list("instrument_id", flat=True)
    revised = versions.annotate(n=Count("pk")).filter(n__gt=1)
    found = (columns_of(name) for name in revised if instrument_id in ("", name))
    return [notice for columns in found for notice in _notices(columns, covariates_only)]


def _notices(columns: Columns, covariates_only: bool) -> Iterator[str]:
    newest = next(iter(columns.versions.values()))
    if covariates_only and not newest.covariates:
        return
    for column, item in columns.items.items():
        if column == item.id:
            continue
        apart, kept = (_filling(columns, item.id, name) for name in (column, item.id))
        causes = (changed_items(columns.versions[a], columns.versions[k]) for a in apart for k in kept)
        cause = next((each[item.id] for each in causes if item.id in each), "the item has changed")
        numbers = ", ".join(str(columns.numbers[version]) for version in reversed(apart))
        which = f"version{'s' * (len(apart) > 1)} {numbers}"
        yield f"{newest.short_title}: the answers to {item.id} in {which} are in {column}, since {cause}."


def _filling(columns: Columns, item_id: str, column: str) -> list[str]:
    return [version for version in columns.versions if columns.own(version).get(item_id) == column]
