"""Importing a list of participants."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from instruments.tables import header_key, read_table
from instruments.tables.errors import printable
from qolsite.accounts.actions import save_site
from qolsite.accounts.models import Site, User
from qolsite.accounts.rights import Permission, may, sites_for
from qolsite.audit import trail
from qolsite.audit.events import AuditAction
from qolsite.audit.models import AuditEvent
from qolsite.base.dates import EARLIEST, date_problem
from qolsite.base.names import ByName, spelling
from qolsite.base.twins import plain, twin_key
from qolsite.imports.details import PARTICIPANT, Details, is_export
from qolsite.imports.plan import Import, Options, Plan, Progress
from qolsite.interviews.models import Status
from qolsite.participants.actions import PRIVATE, enrol
from qolsite.participants.models import Participant

HEADERS = {
    "participant": PARTICIPANT,
    "site": ["site"],
    "name": ["name"],
    "room": ["room"],
    "birth_year": ["birth_year", "year_of_birth"],
    "sex": ["sex"],
    "group": ["group", "study_group"],
    "consent_date": ["consent_date"],
    "enrolled_on": ["enrolled_on", "enrolment_date", "enrollment_date"],
    "status": ["status"],
}
_KNOWN = {header for headers in HEADERS.values() for header in headers}


class Resident(NamedTuple):
    row: int
    number: str
    values: dict[str, Any]
    """Only what the file gives."""


class ParticipantImport(Import[Resident]):
    noun = "participant"

    def __init__(self, source: bytes | Path, options: Options) -> None:
        self.options = options
        self.table = read_table(
            source,
            is_header=lambda cells: len(_KNOWN.intersection(map(header_key, cells))),
            encoding=options.encoding,
            wanted="the columns participant and site",
        )
        self.is_export = is_export(self.table)
        # A table of forms serves as a list too. Its status is a form's, and its dates tell of enrolment.
        headers = HEADERS | {"date": [] if self.table.column("session") is None else ["date"]}
        self.details = details = Details(self.table, headers, ["participant", "site"], options)
        if set(details.read("status", str.lower)) & set(Status.values):
            del details.columns["status"]
        self.ignored = details.unused(range(len(self.table.headers)))
        self.residents: dict[bytes, Resident] = {}
        self.new_sites: list[Site] = []
        self.first_days: dict[str, Any] = {}
        self.sites: dict[str, int] = {}
        """Each spelling with its first row."""
        self.repeats = Plan[Resident]([], [])
        self._read_rows()

    def _read_rows(self) -> None:
        details = self.details
        columns = {
            "site": details.names("site", 120),
            "name": details.texts("name", 150),
            "room": details.texts("room", 40),
            "birth_year": details.coded("birth_year", read_year),
            "sex": details.coded("sex", one_of(Participant.Sex.values, f="female", m="male")),
            "group": details.texts("group", 60),
            "consent_date": details.dates("consent_date"),
            "enrolled_on": details.dates("enrolled_on"),
            "status": details.coded("status", one_of(Participant.Status.values)),
        }
        rows = zip(self.table.rows, details.numbers(), details.dates("date"), *columns.values(), strict=True)
        last_days: dict[str, date] = {}
        for row, number, day, *cells in rows:
            values = {name: value for name, value in zip(columns, cells, strict=True) if value is not None}
            if not number or "site" not in values:
                continue
            self.sites.setdefault(values["site"], row.number)
            key = spelling(number, typed=not self.is_export)
            first = self.residents.setdefault(key, Resident(row.number, number, values))
            # An export has the home of each form. The resident lives where the last one was given.
            if self.is_export and day and day >= last_days.setdefault(first.number, day):
                last_days[first.number], first.values["site"] = day, values["site"]
            elif self.is_export and day:
                del values["site"]
            for name, value in values.items():
                if _differ(name, first.values.setdefault(name, value), value):
                    message = f"participant {number} is in row {first.row} too, with other details."
                    self.repeats.refuse(row.number, details.header(name), message)
            if day:
                self.first_days[first.number] = min(day, self.first_days.get(first.number, day))

    def compare(self, by: User) -> Plan[Resident]:
        plan = Plan[Resident](self.details.problems + self.repeats.problems, list(self.table.warnings))
        sites = ByName(sites_for(by, Permission.REVIEW), among=Site.objects.values_list("name", flat=True))
        enrolled = ByName(Participant.objects.select_related("site"))
        unpadded = {number.lstrip("0") for number in enrolled.exact}
        erasures = AuditEvent.objects.filter(action=AuditAction.PARTICIPANT_ERASED)
        erased = set(erasures.values_list("participant_id", flat=True))
        kept_out, alike = [], []
        self.new_sites = []
        for row, number, given in self.residents.values():
            if not (site := self._site(given["site"], sites, row, plan, by)):
                continue
            values = given | {"site": site}
            if twin := enrolled.problem(number, row):
                plan.refuse(row, self.details.header("participant"), twin)
            elif not (known := enrolled.get(number)):
                if number in self.first_days:
                    values.setdefault("enrolled_on", min(self.first_days[number], site.today()))
                for name, problem in _impossible(values):
                    plan.refuse(row, self.details.header(name), problem)
                if number.lstrip("0") in unpadded:
                    alike.append(row)
                plan.new.append(Resident(row, plain(number), values))
            elif not may(by, Permission.REVIEW, known.site_id):
                plan.refuse(row, self.details.header("participant"), f"{number} is in use at another site.")
            else:
                if self.is_export:
                    # The resident may have moved since the last form.
                    del values["site"]
                gone = [n for n in PRIVATE if known.pk in erased and n in values and not getattr(known, n)]
                if gone:
                    kept_out.append(row)
                self._compare_one(known, {n: v for n, v in values.items() if n not in gone}, row, plan)
        if self.is_export and self.options.create and by.is_command_line:
            # The homes that residents have left are needed for their forms.
            present = {resident.values["site"] for resident in self.residents.values()}
            for name, row in self.sites.items():
                if name not in present:
                    self._site(name, sites, row, plan, by)
        plan.warn(kept_out, "the name and room were erased from the study, and are not brought back.")
        plan.warn(alike, "the number differs from an enrolled one only in its leading zeros.")
        undated = [resident.row for resident in plan.new if "enrolled_on" not in resident.values]
        plan.warn(undated, "there is no enrolled_on, so visits are counted from today.")
        return plan

    def _site(self, name: str, sites: ByName[Site], row: int, plan: Plan[Resident], by: User) -> Site | None:
        if twin := sites.problem(name, row if self.is_export else None):
            plan.refuse(row, self.details.header("site"), twin)
            return None
        if site := sites.get(name):
            return site
        if self.options.create and by.is_command_line:
            plan.additions.append(f"Site '{printable(name, 120)}', in UTC. Set its time zone under Manage.")
            self.new_sites.append(sites.add(Site(name=plain(name))))
            return self.new_sites[-1]
        if by.is_command_line:
            advice = f"a site of the study, which has: {sites.listed()}. Correct it, or give --create-sites."
        else:
            advice = f"one of your sites: {sites.listed()}. Correct it, or ask an administrator for the site."
        plan.refuse(row, self.details.header("site"), f"'{printable(name)}' is not {advice}")
        return None

    def _compare_one(
        self, known: Participant, values: dict[str, Any], row: int, plan: Plan[Resident]
    ) -> None:
        differing = [name for name, value in values.items() if _differ(name, getattr(known, name), value)]
        for name in differing:
            stored = getattr(known, name)
            has = "nothing" if not stored else f"another {name}" if name in PRIVATE else f"'{stored}'"
            message = (
                f"participant {known} is enrolled already, and the study has {has} here. "
                "An import overwrites nothing: correct the file, or edit the participant."
            )
            plan.refuse(row, self.details.header(name), message)
        plan.present += not differing

    def store(self, plan: Plan[Resident], by: User, progress: Progress) -> None:
        for site in self.new_sites:
            save_site(site, by=by)
        for done, (_, number, values) in enumerate(plan.new, 1):
            enrol(by=by, number=number, **values)
            progress(done, len(plan.new))
        trail.record(
            AuditAction.PARTICIPANTS_IMPORTED, by=by, changes=[trail.change("added", None, len(plan.new))]
        )


def _differ(name: str, one: Any, other: Any) -> bool:
    if isinstance(one, Site):
        return bool(one != other)
    spelt = twin_key if name == "site" else plain
    return spelt(str(one)) != spelt(str(other))


def _impossible(values: dict[str, Any]) -> Iterator[tuple[str, str]]:
    today = values["site"].today()
    if not EARLIEST.year <= values.get("birth_year", today.year) <= today.year:
        yield "birth_year", f"give a year from {EARLIEST.year} to {today.year}."
    for name in ("consent_date", "enrolled_on"):
        if name in values and (problem := date_problem(values[name], today)):
            yield name, problem


def read_year(text: str) -> int:
    if not (found := re.fullmatch(r"(\d)[,. ']?(\d{3})([.,]0+)?", text)):
        raise ValueError(f"'{printable(text)}' is not a year such as 1938.")
    return int(found[1] + found[2])


def one_of(choices: Sequence[str], **short: str) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if (choice := short.get(text.lower(), text.lower())) not in choices:
            raise ValueError(f"'{printable(text)}' is not one of: {', '.join(choices)}.")
        return choice

    return parse
