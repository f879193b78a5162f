"""One cell as text."""

import datetime
import re
import unicodedata
from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from instruments.tables.writing import from_spreadsheet_safe

T = TypeVar("T")

NO_VALUE = frozenset({"", ".", "na", "n/a", "#n/a", "nan", "null", "#null!"})
"""What people and statistics programs write for nothing, as `folded` gives it."""

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u202a\u202c\u202d"))
_TYPOGRAPHY = str.maketrans("‘’“”–—−", "''\"\"---")
# The usual way to make Excel keep leading zeros in a CSV.
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


class Row(NamedTuple):
    number: int
    """As a spreadsheet shows it: titles, the header and empty rows count."""
    cells: list[str]


class Tidied(str):
    """A cell's text that lost invisible characters. They may be all that tells two stored names apart."""

    written: str


def as_written(cell: str) -> str:
    return cell.written if isinstance(cell, Tidied) else cell


def _tidied(text: str, written: str) -> str:
    if text == written:
        return text
    tidied = Tidied(text)
    tidied.written = written
    return tidied


def cell_text(cell: object) -> str:
    """Trimmed text. A workbook's whole numbers have no decimals, and its dates are in ISO."""
    if isinstance(cell, float):
        return f"{cell + 0:.15g}"
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date().isoformat()
    if isinstance(cell, bool):
        return str(cell).upper()
    text = "" if cell is None else str(cell)
    text = text.replace("\r\n", "\n").replace("\r", "\n").strip()
    if text.isascii():
        return text
    return _tidied(unicodedata.normalize("NFC", text.translate(_INVISIBLE)).strip(), text)


def csv_cell_text(cell: str) -> str:
    """The same for a CSV, where text may be dressed so that a spreadsheet leaves it alone."""
    text = cell_text(cell)
    return (
        _tidied(_undressed(text), _undressed(text.written)) if isinstance(text, Tidied) else _undressed(text)
    )


def _undressed(text: str) -> str:
    wrapped = _TEXT_FORMULA.fullmatch(text)
    return (wrapped[1] if wrapped else from_spreadsheet_safe(text)).strip()


def folded(text: str) -> str:
    """For comparing words whatever their letter case, spacing and style of quotes."""
    return " ".join(unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY).casefold().split())


def column_letters(index: int) -> str:
    """A for 0, AA for 26."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


class Memo(dict[str, T], Generic[T]):
    """Reads each spelling once. A million cells of answers hold a few dozen spellings."""

    def __init__(self, read: Callable[[str], T]) -> None:
        self.read = read

    def __missing__(self, text: str) -> T:
        value = self.read(text)
        if len(self) < 10_000:
            self[text] = value
        return value
