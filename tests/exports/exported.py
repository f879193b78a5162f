import csv
import io

from qolsite.exports.actions import export
from qolsite.exports.selection import Selection
from tests.study import OWNER


def table(content):
    header, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    assert len(set(header)) == len(header)
    return [dict(zip(header, row, strict=True)) for row in rows]


def content(instrument="nhvqol", by=OWNER, missing="empty", **filters):
    return b"".join(export(Selection(instrument, **filters), by=by, missing=missing).chunks)


def formatted(format, instrument="mini", by=OWNER, **options):
    return b"".join(export(Selection(instrument, status="all"), by=by, format=format, **options).chunks)


def exported(*args, **options):
    return table(content(*args, **options))
