"""The wide table: a row for each form, and a column for each item and scale."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from instruments import Instrument
from instruments.tables import score_text
from qolsite.exports.columns import Columns
from qolsite.exports.labels import labels_of
from qolsite.exports.reasons import Reasons
from qolsite.exports.snapshot import Snapshot, StoredForm
from qolsite.exports.variables import Content, Table, wide_variables

NO_SCORE = (None, None)


class AnswerCells:
    """How the answers to one version are written. Every format's free text passes through here."""

    def __init__(self, instrument: Instrument, content: Content) -> None:
        items = instrument.items.values()
        self.reasons = Reasons(instrument) if content.missing_codes else None
        self.withheld = [] if content.free_text else [item.id for item in items if item.kind.is_private]
        self.labels = {item.id: labels_of(item) for item in items} if content.labels else {}

    def of(self, form: StoredForm) -> dict[str, str]:
        cells = self.reasons.cells(form) if self.reasons else form.values.copy()
        for name in self.withheld:
            if name in form.values:
                del cells[name]
        if self.labels:
            return {name: self.labels[name].get(cell, cell) for name, cell in cells.items()}
        return cells


class FormCells:
    """A form's row. An item or a scale that its version lacks is empty, even with missing codes."""

    def __init__(self, columns: Columns, content: Content) -> None:
        self.columns, self.content = columns, content
        self.answers = {version: AnswerCells(each, content) for version, each in columns.versions.items()}
        self.sources: dict[str, list[str]] = {}
        """For each version, the item that fills each column. Empty where none does."""
        for version in columns.versions:
            items = {column: name for name, column in columns.own(version).items()}
            self.sources[version] = [items.get(column, "") for column in columns.items]
        # Scores recur in row after row.
        self.rounded = lru_cache(4096)(score_text)

    def of(self, form: StoredForm) -> list[Any]:
        sources = self.sources[form.version]
        cells = [*form.details, *map(self.answers[form.version].of(form).get, sources)]
        scores, rounded = form.scores, self.rounded
        for name in self.columns.scales:
            value, n = scores.get(name, NO_SCORE)
            cells += (rounded(value), n)
        if self.content.free_text:
            cells += map(form.notes.get, sources)
        cells.append(self.columns.numbers[form.key])
        return cells


def table(snapshot: Snapshot, content: Content) -> Table:
    rows: Iterator[list[Any]] = map(FormCells(snapshot.columns, content).of, snapshot.forms)
    return Table(wide_variables(snapshot.columns, content), rows)
