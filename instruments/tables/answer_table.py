"""A table with a row for each form and a column for each item."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from instruments.answers import Answer, AnswerError
from instruments.logic import ruled_out
from instruments.schema import Instrument
from instruments.tables import limits
from instruments.tables.answer_cells import CellReader
from instruments.tables.cells import Memo
from instruments.tables.errors import CellProblem, TableError, first_few
from instruments.tables.item_headers import ItemHeaders
from instruments.tables.table import NoHeader, Table, read_table


class AnswerRow(NamedTuple):
    number: int
    cells: list[str]
    answers: dict[str, Answer]
    """By item id. An item with no answer is left out."""


@dataclass
class AnswerTable:
    table: Table
    item_columns: dict[str, int]
    """The index of each item's column, by item id."""
    other_columns: list[int]
    """The indexes of all the rest."""
    rows: list[AnswerRow] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[CellProblem] = field(default_factory=list)


def read_answers(
    instrument: Instrument,
    source: bytes | Path,
    *,
    encoding: str | None = None,
    missing_values: Iterable[str] = (),
    also: Iterable[str] = (),
    strict: bool = True,
) -> AnswerTable:
    """Read a file of answers. `also` names the caller's own columns, which help to find the header.

    Without `strict`, cells that cannot be read are left in `problems`. A misshapen table always raises.
    """
    headers = ItemHeaders(instrument, also)
    wanted = f"an item of {instrument.short_title} ({first_few(instrument.items, 3)})"
    table = read_table(source, is_header=headers.likelihood, encoding=encoding, wanted=wanted)
    columns = _item_columns(table, headers, wanted)
    others = sorted(set(range(len(table.headers))) - set(columns.values()))
    result = AnswerTable(table, columns, others, warnings=list(table.warnings))
    _read_rows(instrument, result, list(missing_values))
    if strict and result.problems:
        raise TableError(result.problems)
    return result


def _item_columns(table: Table, headers: ItemHeaders, wanted: str) -> dict[str, int]:
    found = defaultdict(list)
    for index, header in enumerate(table.headers):
        if item_id := headers.item_id(header):
            found[item_id].append(index)
    if not headers.names(table.headers):
        # Bare numbers under a row that is as wide are answers, under a header that we do not know.
        for title in table.titles:
            if sum(map(bool, title.cells)) >= sum(map(bool, table.headers)):
                raise NoHeader(title, wanted)
    if not found:
        message = f"no column is {wanted}. The columns are: {first_few(filter(None, table.headers))}."
        raise TableError([CellProblem(table.header_row, "", message)])
    if repeated := [table.repeated(places, f"item {name}") for name, places in found.items() if places[1:]]:
        raise TableError(repeated)
    return {item_id: places[0] for item_id, places in found.items()}


def _read_rows(instrument: Instrument, result: AnswerTable, missing_values: list[str]) -> None:
    table, columns = result.table, result.item_columns
    readers = {name: CellReader(instrument.items[name], missing_values) for name in columns}
    plan = [(name, index, Memo(readers[name].read)) for name, index in columns.items()]
    has_logic = any(instrument.items[name].ask_if for name in columns)
    dropped = defaultdict(list)
    for number, cells in table.rows:
        answers: dict[str, Answer] = {}
        for name, index, meanings in plan:
            answer = meanings[cells[index]]
            if isinstance(answer, AnswerError):
                result.problems.append(CellProblem(number, table.name(index), str(answer)))
            elif answer is not None:
                answers[name] = answer
        if len(result.problems) > limits.MAX_PROBLEMS:
            stopped = f"Reading stopped at row {number}, after {limits.MAX_PROBLEMS:,} problems."
            raise TableError([CellProblem(None, "", stopped), *result.problems])
        for name in ruled_out(instrument, answers) if has_logic else ():
            del answers[name]
            dropped[name].append(number)
        result.rows.append(AnswerRow(number, cells, answers))

    for name, (first, *rest) in dropped.items():
        gates = " and ".join(sorted(instrument.items[name].gates))
        message = f"the answer is ignored, because the skip logic rules it out (it depends on {gates})."
        more = f" Likewise in row{'s' * (len(rest) > 1)} {first_few(rest, 20)}." if rest else ""
        result.warnings.append(str(CellProblem(first, table.name(columns[name]), message + more)))
    for name, reader in readers.items():
        if reader.kept:
            message = (
                f"{first_few(sorted(reader.kept))} is a valid answer here, so it is not read as missing."
            )
            result.warnings.append(str(CellProblem(None, table.name(columns[name]), message)))
