"""The long table: a row for each item of each form."""

from collections.abc import Iterator
from typing import Any

from qolsite.exports.formats.wide import AnswerCells
from qolsite.exports.reasons import CODES, Reasons
from qolsite.exports.snapshot import Snapshot
from qolsite.exports.variables import DETAIL_VARIABLES, Content, Table, Variable, key_variable

STATUSES = {code: reason.value for reason, code in CODES.items()}


def table(snapshot: Snapshot, content: Content) -> Table:
    own = ["item", "value", "answer_status", *(["note"] if content.free_text else [])]
    variables = [*DETAIL_VARIABLES.values(), *map(Variable, own), key_variable(snapshot.columns)]
    return Table(variables, _rows(snapshot, content))


def _rows(snapshot: Snapshot, content: Content) -> Iterator[list[Any]]:
    versions = {
        version: (AnswerCells(instrument, content), Reasons(instrument), snapshot.columns.own(version))
        for version, instrument in snapshot.columns.versions.items()
    }
    for form in snapshot.forms:
        answers, reasons, names = versions[form.version]
        key = snapshot.columns.numbers[form.key]
        cells = answers.of(form)
        details = ["" if detail is None else str(detail) for detail in form.details]
        for name, code in reasons.cells(form).items():
            status = "answered" if name in form.values else STATUSES[code]
            row = [*details, names[name], cells.get(name), status]
            yield [*row, form.notes.get(name), key] if content.free_text else [*row, key]
