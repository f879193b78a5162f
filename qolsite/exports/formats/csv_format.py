"""A table as CSV."""

import csv
import io
from collections.abc import Iterator
from functools import lru_cache

from instruments.tables import spreadsheet_safe
from qolsite.exports.variables import Table

CONTENT_TYPE = "text/csv; charset=utf-8"
CHUNK_SIZE = 64 * 1024


def chunks(table: Table, *, bom: bool) -> Iterator[bytes]:
    """UTF-8. Excel needs the byte order mark to read accents; a pipe is better off without it."""
    text = io.StringIO("\N{BYTE ORDER MARK}" if bom else "", newline="")
    text.seek(0, io.SEEK_END)
    writer = csv.writer(text)
    writer.writerow(variable.name for variable in table.variables)
    worded = [place for place, each in enumerate(table.variables) if each.kind == "text" or each.in_words]
    # Sites, statuses and labels recur in row after row.
    safe = lru_cache(1024)(spreadsheet_safe)
    for cells in table.rows:
        for place in worded:
            if isinstance(cell := cells[place], str):
                cells[place] = safe(cell)
        writer.writerow(cells)
        if text.tell() >= CHUNK_SIZE:
            yield text.getvalue().encode()
            text.seek(0)
            text.truncate()
    yield text.getvalue().encode()
