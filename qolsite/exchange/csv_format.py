"""The wide table as CSV."""

import csv
import io
from collections.abc import Iterable, Iterator
from functools import lru_cache

from instruments.tables import score_text, spreadsheet_safe
from qolsite.exchange.columns import Columns
from qolsite.exchange.wide import Row

CONTENT_TYPE = "text/csv; charset=utf-8"
CHUNK_SIZE = 64 * 1024


def chunks(columns: Columns, rows: Iterable[Row], *, bom: bool) -> Iterator[bytes]:
    """UTF-8. Excel needs the byte order mark to read accents; a pipe is better off without it."""
    text = io.StringIO("\N{BYTE ORDER MARK}" if bom else "", newline="")
    text.seek(0, io.SEEK_END)
    writer = csv.writer(text)
    writer.writerow(columns.names())
    # Sites, statuses and scores recur in row after row.
    safe, rounded = lru_cache(1024)(spreadsheet_safe), lru_cache(4096)(score_text)
    for details, answers, scores in rows:
        cells = [safe(detail) if isinstance(detail, str) else detail for detail in details] + answers
        for value, n in scores:
            cells += (rounded(value), n)
        writer.writerow(cells)
        if text.tell() >= CHUNK_SIZE:
            yield text.getvalue().encode()
            text.seek(0)
            text.truncate()
    yield text.getvalue().encode()
