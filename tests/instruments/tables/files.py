"""Files for tests, made in memory."""

import csv
import io
import zipfile

import pytest
import xlsxwriter

from instruments import load
from instruments.tables import TableError, read_answers, read_table

SHEET = "xl/worksheets/sheet1.xml"


def as_csv(rows, delimiter=",", end="\n", encoding="utf-8", **dialect):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator=end, **dialect).writerows(rows)
    return out.getvalue().encode(encoding)


def as_xlsx(*sheets, at=(0, 0), then=None):
    out = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "default_date_format": "dd/mm/yyyy"}
    with xlsxwriter.Workbook(out, options) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(at[0] + number, at[1], row)
        if then:
            then(book, sheet)
    return out.getvalue()


def repacked(content, part, change):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return out.getvalue()


def table_of(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_table(content, is_header=lambda cells: "id" in cells, **options)


def read(content, instrument=None, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_answers(instrument or load("nhvqol"), content, **options)


def answers_of(content, instrument=None, **options):
    return [row.answers for row in read(content, instrument, **options).rows]


def refusal(content, instrument=None, **options):
    with pytest.raises(TableError) as caught:
        read(content, instrument, **options)
    return caught.value
