"""The one way out for answers, whether to a browser or to the command line."""

from collections.abc import Generator
from dataclasses import dataclass

from django.utils import timezone

from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, require, sites_for
from qolsite.audit import trail
from qolsite.exchange import csv_format, wide
from qolsite.exchange.selection import Selection
from qolsite.exchange.snapshot import snapshot

FORMATS = ("csv",)
MISSING = ("empty", "codes")


@dataclass(frozen=True)
class Export:
    file_name: str
    content_type: str
    chunks: Generator[bytes, None, None]
    """The forms are read as this is consumed. Close it if you stop early."""


def export(selection: Selection, *, by: User, missing: str = "empty", to_file: bool = True) -> Export:
    """The selected forms at the sites where the user may export. The audit row is written first."""
    site = selection.site
    require(by, Permission.EXPORT, site.pk if site else None)

    sites = [site] if site else list(sites_for(by, Permission.EXPORT))
    sessions = selection.sessions(by)
    asked = {
        "format": "csv",
        "sites": [each.name for each in sites],
        "visit": selection.visit,
        "status": selection.status,
        "from": selection.first_day,
        "to": selection.last_day,
        "missing": missing,
    }
    trail.record("forms.exported", selection, by=by, changes=trail.differences({}, asked))

    def chunks() -> Generator[bytes, None, None]:
        codes = missing == "codes"
        with snapshot(selection.instrument_id, sessions, reasons=codes) as found:
            yield from csv_format.chunks(found.columns, wide.rows(found, missing_codes=codes), bom=to_file)

    today = max((each.today() for each in sites), default=timezone.localdate())
    return Export(f"{selection.instrument_id}-{today}.csv", csv_format.CONTENT_TYPE, chunks())
