"""The wide table: a row for each form, and a column for each item and scale."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from instruments import Instrument, Missing
from instruments.logic import Sheet
from qolsite.exchange.snapshot import Snapshot, StoredForm
from qolsite.interviews.storage import from_row

NO_SCORE = (None, None)
CODES = {reason: str(reason.code) for reason in Missing}


class Row(NamedTuple):
    details: list[Any]
    answers: list[str | None]
    """Numbers as text, or None. Never free text."""
    scores: Sequence[tuple[float | None, int | None]]
    """For each scale, its value and how many items counted."""


def rows(snapshot: Snapshot, *, missing_codes: bool) -> Iterator[Row]:
    """An item or a scale that a form's version lacks is None, even with `missing_codes`."""
    columns = snapshot.columns
    withheld = {
        version: dict.fromkeys(item.id for item in instrument.items.values() if item.type == "text")
        for version, instrument in columns.versions.items()
    }
    for form in snapshot.forms:
        cells = form.values | withheld[form.version]
        if missing_codes:
            cells |= _missing_codes(columns.versions[form.version], form)
        scores = [form.scores.get(name, NO_SCORE) for name in columns.scales]
        yield Row(form.details, list(map(cells.get, columns.items)), scores)


def _missing_codes(instrument: Instrument, form: StoredForm) -> dict[str, str]:
    items = instrument.items
    answers = {name: from_row(items[name], value, "") for name, value in form.values.items()}
    sheet = Sheet(instrument, answers | {name: Missing(reason) for name, reason in form.reasons.items()})
    outcomes = ((name, sheet.outcome(name)) for name in items if name not in form.values)
    return {name: CODES[outcome] for name, outcome in outcomes if isinstance(outcome, Missing)}
