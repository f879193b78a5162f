"""An instrument's columns. They cover all of its versions, so they do not depend on the forms selected."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from instruments import Instrument, Item, Scale
from qolsite.interviews.models import InstrumentVersion, definition

T = TypeVar("T")

DETAILS = {
    "session": "id",
    "participant": "participant__number",
    "site": "participant__site__name",
    "visit": "visit__name",
    "date": "date",
    "status": "status",
    "mode": "mode",
    "version": "version__number",
    "group": "participant__group",
    "sex": "participant__sex",
    "birth_year": "participant__birth_year",
}
"""The leading columns, each with its path from a session. No definition may use these names as ids."""


@dataclass(frozen=True)
class Columns:
    versions: dict[str, Instrument]
    """By hash."""
    items: dict[str, Item]
    """In form order, each as the newest version that has it defines it."""
    scales: dict[str, Scale]
    numbers: dict[str, int]
    """Each version's number, by hash."""

    def names(self) -> list[str]:
        scores = [name for scale in self.scales for name in (scale, f"{scale}_n")]
        taken = set(scores)
        # An id can be an item in one version and a scale in another.
        items = [f"{name}.item" if name in taken else name for name in self.items]
        return [*DETAILS, *items, *scores]


def columns_of(instrument_id: str) -> Columns:
    newest_first = InstrumentVersion.objects.filter(instrument_id=instrument_id).order_by("-number")
    numbers = dict(newest_first.values_list("pk", "number"))
    versions = {pk: definition(pk) for pk in numbers}
    return Columns(
        versions,
        _merged(version.items for version in versions.values()),
        _merged(version.scale_by_id for version in versions.values()),
        numbers,
    )


def _merged(newest_first: Iterable[Mapping[str, T]]) -> dict[str, T]:
    """The newest order, with whatever was dropped since put back after what it used to follow."""
    order: list[str] = []
    found: dict[str, T] = {}
    for parts in newest_first:
        place = 0
        for name, part in parts.items():
            if name not in found:
                found[name] = part
                order.insert(place, name)
            place = order.index(name) + 1
    return {name: found[name] for name in order}
