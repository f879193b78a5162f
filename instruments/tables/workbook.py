"""Rows of an xlsx workbook."""

import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile

from instruments.tables import limits
from instruments.tables.cells import Row, cell_text
from instruments.tables.errors import TableError
from instruments.tables.workbook_survey import Survey

DAMAGED = "The file is damaged or is not an xlsx workbook. Open it and save it again as xlsx or CSV."


def sheets(content: bytes) -> Iterator[tuple[str, list[Row]]]:
    """Each visible sheet's name, and its rows that hold anything."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _damage_reported():
        survey = Survey(content)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    shown = (SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible)
    names = [sheet.name for sheet in workbook.sheets_metadata if (sheet.typ, sheet.visible) == shown]
    if len(names) > limits.MAX_SHEETS:
        raise limits.over_limit("The workbook has too many sheets", f"{limits.MAX_SHEETS} sheets")
    for name in names:
        with _damage_reported():
            found = survey.sheet(name)
            values = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for (row, column), error in found.errors.items():
                values[row][column] = error
            for (row, column), digits in found.padded.items():
                if (text := cell_text(values[row][column])).isdecimal():
                    values[row][column] = text.zfill(digits)
        rows = (
            Row(n, ["" if cell == "" else cell_text(cell) for cell in cells])
            for n, cells in enumerate(values, 1)
        )
        yield name, [row for row in rows if any(row.cells)]


@contextmanager
def _damage_reported() -> Iterator[None]:
    from python_calamine import CalamineError

    unpacking = (BadZipFile, zlib.error, EOFError, OSError, RuntimeError)
    try:
        yield
    except TableError:
        raise
    except (*unpacking, CalamineError, ExpatError, LookupError, ValueError, OverflowError) as error:
        raise TableError(DAMAGED) from error
    except BaseException as error:
        # A panic in calamine's Rust code is not an Exception, and its class cannot be imported.
        if type(error).__name__ == "PanicException":
            raise TableError(DAMAGED) from error
        raise
