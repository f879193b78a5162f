"""A table's cells as people read them, on the page and in a terminal."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from textwrap import fill
from typing import NamedTuple

from instruments import Instrument, Scale
from instruments.analysis.parts import PARTS, Analysis
from instruments.analysis.results import Cell, Column, Table, Unavailable
from instruments.tables.errors import printable
from qolsite.base.templatetags.ui import rounded

DECIMALS = {"count": 0, "percent": 1, "score": 2, "coefficient": 3, "p": 3, "text": 2}
SMALLEST_P = 0.001
ROOM_FOR_A_SENTENCE = 3
"""In fewer columns than this, a sentence goes beneath the table."""
LINE = 100


class ShownCell(NamedTuple):
    text: str
    kind: str
    """A class for the page: `num`, `words` or `instead`."""
    span: int = 1


class ShownRow(NamedTuple):
    cells: list[ShownCell]
    scale: Scale | None


class Shown(NamedTuple):
    table: Table
    headings: list[tuple[str, str]]
    """Each with its column's kind."""
    rows: list[ShownRow]
    notes: list[str]


def scale_of(row: dict[str, Cell], instrument: Instrument) -> Scale | None:
    return instrument.scale_by_id.get(str(row.get("id")))


def heading(column: Column) -> str:
    return f"{column.title}, %" if column.kind == "percent" and "%" not in column.title else column.title


def cell_text(value: Cell, column: Column, scale: Scale | None = None) -> str:
    if not isinstance(value, int | float):
        return "" if value is None else str(value)
    if column.kind == "p" and value < SMALLEST_P:
        return f"<{SMALLEST_P}"
    if abs(value) >= 1e7:
        return f"{value:.2e}"
    if column.kind == "text" and isinstance(value, int):
        return str(value)
    own = scale.decimals if scale and column.kind == "score" else 0
    return rounded(value, max(DECIMALS[column.kind], own))


def shown(table: Table, instrument: Instrument, *, spans: bool = True) -> Shown:
    notes: dict[str, int] = {}

    def cells(row: dict[str, Cell], scale: Scale | None) -> Iterator[ShownCell]:
        for sentence, run in groupby(_reasons(row, table.columns), itemgetter(0)):
            columns = [column for _, column in run]
            if not sentence:
                for each in columns:
                    text = cell_text(row.get(each.key), each, scale)
                    yield ShownCell(text, "words" if each.kind == "text" else "num")
            elif spans and len(columns) >= ROOM_FOR_A_SENTENCE:
                yield ShownCell(sentence, "instead", len(columns))
            else:
                number = notes.setdefault(sentence, len(notes) + 1)
                for each in columns:
                    yield ShownCell(f"note {number}" if row.get(each.key) else "", "num instead")

    scales = [scale_of(row, instrument) for row in table.rows]
    rows = [ShownRow(list(cells(row, scale)), scale) for row, scale in zip(table.rows, scales, strict=True)]
    headings: list[tuple[str, str]] = [(heading(column), column.kind) for column in table.columns]
    return Shown(table, headings, rows, [f"Note {number}: {sentence}" for sentence, number in notes.items()])


def _reasons(row: dict[str, Cell], columns: list[Column]) -> Iterator[tuple[str, Column]]:
    """Why each column has no number, if so. A sentence runs on into the empty cells after it."""
    sentence = ""
    for column in columns:
        if (value := row.get(column.key)) is not None:
            sentence = str(value) if isinstance(value, Unavailable) else ""
        yield sentence, column


def text_lines(analysis: Analysis, parts: dict[str, list[Table]], selection: str) -> Iterator[str]:
    instrument = analysis.forms.instrument
    yield from (instrument.title, fill(selection, LINE), *(fill(each, LINE) for each in analysis.remarks()))
    for part, tables in parts.items():
        yield from ("", PARTS[part], "=" * len(PARTS[part]))
        for table in tables:
            yield from ("", f"{table.title} (n = {table.n})", fill(table.method, LINE), "")
            if table.rows:
                yield from _grid(shown(table, instrument, spans=False))
            if table.instead:
                yield fill(table.instead, LINE)


def _grid(found: Shown) -> Iterator[str]:
    columns = found.table.columns
    grid = [list(map(heading, columns)), *([cell.text for cell in row.cells] for row in found.rows)]
    grid = [[printable(text, 60) for text in row] for row in grid]
    widths = [max(map(len, texts)) for texts in zip(*grid, strict=True)]
    for row in grid:
        places = zip(row, widths, columns, strict=True)
        yield "  ".join(t.ljust(w) if c.kind == "text" else t.rjust(w) for t, w, c in places).rstrip()
    yield from (fill(note, LINE) for note in found.notes)
