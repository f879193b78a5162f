"""Importing answers that were typed into a spreadsheet, or exported from a study."""

import re
from collections import defaultdict
from copy import copy
from datetime import date
from pathlib import Path
from statistics import median_low
from typing import Any

from instruments import Instrument
from instruments.meanings import changed_answers
from instruments.tables import read_answers
from instruments.tables.cells import NO_VALUE, folded
from instruments.tables.errors import first_few, printable
from qolsite.accounts.models import Site, User
from qolsite.accounts.rights import Permission, may, scoped, sites_for
from qolsite.audit import trail
from qolsite.audit.events import AuditAction
from qolsite.base.dates import date_problem
from qolsite.base.names import ByName
from qolsite.base.twins import plain
from qolsite.imports.details import PARTICIPANT, Details, form_id, is_export
from qolsite.imports.matching import ID_KEPT, Form, Matching
from qolsite.imports.plan import Import, Options, Plan, Progress
from qolsite.interviews import catalogue, lifecycle
from qolsite.interviews.models import InstrumentVersion, Mode, Questionnaire, Status
from qolsite.interviews.recording import Change, record_locked
from qolsite.participants.models import Participant, Visit
from qolsite.participants.visit_actions import save_visit

HEADERS = {
    "participant": PARTICIPANT,
    "date": ["date", "interview_date"],
    "visit": ["visit"],
    "session": ["session"],
    "status": ["status"],
    "site": ["site"],
    "version": ["version"],
}
REASON = "Imported from a file"
LAST_VISIT_DAY = 3650


class AnswerImport(Import[Form]):
    noun = "form"

    def __init__(
        self, instrument: Instrument, source: bytes | Path, options: Options, *, definition: str = ""
    ) -> None:
        """`definition` is the YAML of an instrument that the study lacks. It is published with the forms."""
        self.instrument, self.options, self.definition = instrument, options, definition
        headers = {name: [h for h in given if h not in instrument.items] for name, given in HEADERS.items()}
        self.file = read_answers(
            instrument,
            source,
            encoding=options.encoding,
            missing_values=options.missing_values,
            also=[header for given in headers.values() for header in given],
            strict=False,
        )
        self.table = self.file.table
        self.details = details = Details(self.table, headers, ["participant", "date"], options)
        self.ignored = details.unused(self.file.other_columns)
        columns = [details.numbers(), details.dates("date"), details.names("visit", 60)]
        columns += [details.read("session", str.lower), details.read("status", str.lower)]
        self.rows = list(zip(self.file.rows, *columns, strict=True))
        numbers = [row.number for row in self.file.rows]
        self.sites = dict(zip(numbers, details.names("site", 120), strict=True))
        self.versions = dict(zip(numbers, details.read("version", str), strict=True))

    def compare(self, by: User) -> Plan[Form]:
        plan = Plan[Form](self.details.problems + self.file.problems, list(self.file.warnings))
        if absent := [name for name in self.instrument.items if name not in self.file.item_columns]:
            plan.warnings.append(f"These items have no column and stay unanswered: {first_few(absent)}.")
        forms = self._without_copies(self._forms(plan, by), plan)
        Matching(self.instrument.id, self.file, plan, self.instrument).sort(forms)
        self._place(plan, by)
        self._refuse_old_meanings(plan)
        self._warn_of_split_columns(plan)
        plan.warn([form.row for form in plan.new if not form.answers], "the form has no answers.")
        if self.definition and plan.new:
            plan.additions.append(f"Instrument '{self.instrument.id}'.")
        for visit in _estimate_new_visits(plan.new):
            plan.additions.append(
                f"Visit '{visit}', on day {visit.day} to judge by the dates, with no instruments due. "
                "Check it under Manage."
            )
        return plan

    def _forms(self, plan: Plan[Form], by: User) -> list[Form]:
        """The rows that can be read, and whose participant and visit are known."""
        typed = not is_export(self.table)
        own = scoped(Participant.objects.select_related("site"), by, Permission.REVIEW)
        enrolled = ByName(own, among=Participant.objects.values_list("number", flat=True), typed=typed)
        unpadded = {number.lstrip("0"): number for number in enrolled.exact}
        visits = ByName(Visit.objects.all())
        create = may(by, Permission.MANAGE) and (self.options.create or not visits.exact)
        unread = {problem.row for problem in plan.problems}
        forms, voided, unfinished = [], [], []
        for row, number, day, visit_name, label, status in self.rows:
            if status == Status.VOIDED:
                voided.append(row.number)
                continue
            if status in (Status.IN_PROGRESS, Status.RETURNED):
                unfinished.append(row.number)
            problems = {}
            participant = number and enrolled.get(number)
            if number and (twin := enrolled.problem(number, row.number)):
                problems["participant"] = twin
            elif number and not participant:
                problems["participant"] = _not_enrolled(number, unpadded.get(number.lstrip("0")), by)
            if participant and day and (problem := date_problem(day, participant.site.today())):
                problems["date"] = problem
            visit = visit_name and visits.get(visit_name)
            # In an export, two spellings were two visits. In a typed file they are one.
            if visit_name and (twin := visits.problem(visit_name, None if typed else row.number)):
                problems["visit"] = twin
            elif visit_name and not visit and create:
                visit = visits.add(Visit(name=plain(visit_name)))
            elif visit_name and not visit:
                advice = "give --create-visits" if by.is_command_line else "ask an administrator to add it"
                problems["visit"] = (
                    f"'{printable(visit_name)}' is not a visit of the study, which has: {visits.listed()}. "
                    f"Correct it, or {advice}."
                )
            for name, message in problems.items():
                plan.refuse(row.number, self.details.header(name), message)
            if participant and day and not problems and row.number not in unread:
                forms.append(Form(row.number, participant, visit, day, row.answers, label, form_id(label)))
        plan.warn(voided, "the status is voided, so the row is left out.")
        plan.warn(unfinished, "the form was not finished, but an import adds forms as completed.")
        return forms

    def _without_copies(self, forms: list[Form], plan: Plan[Form]) -> list[Form]:
        kept: dict[Any, Form] = {}
        copies = []
        for form in forms:
            place = (form.participant.pk, form.date, str(form.visit or ""))
            first = kept.setdefault(form.id or (place, form.label), form)
            if first is form:
                continue
            if (first.participant.pk, first.date, str(first.visit or "")) != place:
                message = f"row {first.row} has this session too. For a new form, empty the cell."
                plan.refuse(form.row, self.details.header("session"), message)
            elif first.answers != form.answers:
                message = (
                    f"row {first.row} has the same participant, date and visit, but other answers. "
                    "Delete one row or, if they are two forms, number them in a column 'session'."
                )
                plan.refuse(form.row, self.details.header("participant"), message)
            else:
                copies.append(form.row)
        plan.warn(copies, "the row repeats an earlier one, and counts once.")
        return list(kept.values())

    def _place(self, plan: Plan[Form], by: User) -> None:
        """A form keeps the home where it was given, though its participant has moved."""
        sites = ByName(sites_for(by, Permission.REVIEW), among=Site.objects.values_list("name", flat=True))
        moved, unknown = [], []
        for form in plan.new:
            if not (name := self.sites[form.row]):
                continue
            if not (site := sites.get(name)):
                unknown.append(form.row)
            elif site != form.participant.site:
                form.site = site
                moved.append(form.row)
        plan.warn(moved, "the form is stored under the site in the file, which is not the participant's.")
        whose = "the study's" if by.is_command_line else "yours"
        plan.warn(
            unknown, f"the site is not one of {whose}, so the form gets the participant's present site."
        )

    def _refuse_old_meanings(self, plan: Plan[Form]) -> None:
        """A row of an export names its version, in which an item may have meant something else."""
        others = InstrumentVersion.objects.filter(instrument_id=self.instrument.id).only("number")
        changed = {str(each.number): changed_answers(each.instrument, self.instrument) for each in others}
        for form in plan.new:
            version = self.versions[form.row]
            for name, cause in changed.get(version, {}).items():
                if name in form.answers:
                    message = (
                        f"the row is of version {version}, and this item has changed: {cause}. Import "
                        f"the row by command, with the file of version {version} as the instrument."
                    )
                    plan.refuse(form.row, self.table.name(self.file.item_columns[name]), message)

    def _warn_of_split_columns(self, plan: Plan[Form]) -> None:
        """Studies number their versions apart, so nothing shows that ID.vN means what ID does here."""
        new = {form.row for form in plan.new}
        for index in self.file.other_columns:
            if found := re.fullmatch(r"(\w+)\.v(\d+)", self.table.headers[index]):
                filled = {n for n, cells in self.table.rows if folded(cells[index]) not in NO_VALUE}
                message = (
                    f"the answer in {found[0]} is left out, since {found[1]} measured something else in "
                    f"version {found[2]}. To keep it, first import such rows alone, by command, with that "
                    f"version's file as the instrument and this column in place of {found[1]}."
                )
                plan.warn(list(filled & new), message)

    def store(self, plan: Plan[Form], by: User, progress: Progress) -> None:
        if self.definition:
            catalogue.publish(self.instrument, self.definition, by=by)
        current = Questionnaire.objects.filter(pk=self.instrument.id, version=self.instrument.hash)
        wording = current.values_list("wording", flat=True).first()
        for done, form in enumerate(plan.new, 1):
            if form.visit and not form.visit.pk:
                save_visit(form.visit, by=by)
            self._store_form(form, wording, by)
            progress(done, len(plan.new))
        changes = [trail.change("added", None, len(plan.new))]
        trail.record(AuditAction.FORMS_IMPORTED, self.instrument.id, by=by, changes=changes)

    def _store_form(self, form: Form, wording: str | None, by: User) -> None:
        # A form starts at its participant's site, so this is the participant as they were then.
        participant = copy(form.participant)
        participant.site = form.site or participant.site
        session = lifecycle.start(
            participant,
            self.instrument.hash,
            by=by,
            wording=wording,
            visit=form.visit,
            mode=Mode.IMPORT,
            on=form.date,
            repeat_reason=REASON if form.repeats else "",
            session_id=form.id,
        )
        if session.pk == form_id(form.label):
            trail.record(ID_KEPT, session, by=by)
        if session.interviewer_id:
            # Whoever imports a form did not hold the interview, and so may sign it.
            session.revise(interviewer=None)
        # In form order, so that a gate is answered before its follow-ups.
        changes = [Change(name, form.answers[name]) for name in self.instrument.items if name in form.answers]
        content = record_locked(session, changes, by=by, reason=REASON).content
        lifecycle.finish_locked(session, content, by=by, reason=REASON)


def _not_enrolled(number: str, alike: str | None, by: User) -> str:
    missing = f"'{printable(number)}' is not enrolled{'' if by.is_command_line else ' at your sites'}."
    if alike:
        return f"{missing} If it is {alike}, format the column as text and write it so."
    how = " with `qolsite import_participants`" if by.is_command_line else ""
    return f"{missing} Correct the number, or first import the participants{how}."


def _estimate_new_visits(forms: list[Form]) -> list[Visit]:
    """Give each unsaved visit its usual day, counted from enrolment or from a form that came before that."""
    starts: dict[int, date] = {}
    for form in forms:
        pk = form.participant.pk
        starts[pk] = min(form.date, starts.get(pk, form.participant.enrolled_on))
    visits, days = {}, defaultdict(list)
    for form in forms:
        if form.visit and not form.visit.pk:
            visits[form.visit.name] = form.visit
            days[form.visit.name].append((form.date - starts[form.participant.pk]).days)
    for name, visit in visits.items():
        visit.day = min(median_low(days[name]), LAST_VISIT_DAY)
    return list(visits.values())
