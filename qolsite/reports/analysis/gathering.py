"""The study's forms, as an analysis takes them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from django.db.models import F, QuerySet

from instruments.analysis import assembling
from instruments.analysis.forms import Forms, Variable
from qolsite.accounts.models import Site, User
from qolsite.accounts.rights import Permission, require
from qolsite.exchange.columns import DETAILS
from qolsite.exchange.selection import DEFAULT_STATUS, Selection
from qolsite.exchange.snapshot import StoredForm, snapshot
from qolsite.interviews.models import InterviewSession, Questionnaire, definition
from qolsite.participants.models import Visit

_PLACES = {name: place for place, name in enumerate(DETAILS)}


def forms_of(
    instrument_id: str,
    *,
    by: User,
    visit: Visit | None = None,
    sites: Sequence[Site] = (),
    status: str = DEFAULT_STATUS,
    beside: Forms | None = None,
) -> Forms:
    """A form for each participant: their latest at the visit, or with no visit chosen their first.

    With `beside`, it is their latest at the visit that their form there belongs to.
    """
    require(by, Permission.EXPORT)
    questionnaires = Questionnaire.objects.in_bulk()
    instrument = questionnaires[instrument_id].instrument

    def selected(name: str) -> QuerySet[InterviewSession]:
        sessions = Selection(name, visit=visit, status=status).sessions(by)
        return sessions.filter(participant__site__in=sites) if sites else sessions

    sessions = selected(instrument_id)
    rekeyed = dict(sessions.exclude(key=F("version")).values_list("pk", "key_id"))
    stored = _read(instrument_id, sessions)
    if beside:
        forms = [form for form in _at(stored, zip(beside.participants, beside.visits, strict=True)) if form]
    else:
        forms = _one_each(stored, latest=visit is not None)

    def detail(name: str) -> list[Any]:
        return [form.details[_PLACES[name]] for form in forms]

    places = defaultdict(list)
    for place, (form, session) in enumerate(zip(forms, detail("session"), strict=True)):
        places[rekeyed.get(session, form.version)].append(place)
    keys = [(definition(key), at) for key, at in places.items()]
    points, answered = assembling.item_points(instrument, [form.values for form in forms], keys)
    scores = {
        name: np.array([form.scores.get(name, (None,))[0] for form in forms], np.float64)
        for name in instrument.scale_by_id
    }

    numbers, visits = detail("participant"), [name or "" for name in detail("visit")]
    ages = [born and day.year - born for day, born in zip(detail("date"), detail("birth_year"), strict=True)]
    variables = assembling.characteristics(ages, detail("sex"))
    for name, each in questionnaires.items():
        if not beside and each.instrument.covariates:
            variables |= _covariates(
                each, _at(_read(name, selected(name)), zip(numbers, visits, strict=True))
            )
    label = visit.name if visit else ""
    return Forms(instrument, numbers, points, answered, scores, detail("group"), variables, label, visits)


def _read(instrument_id: str, sessions: QuerySet[InterviewSession]) -> list[StoredForm]:
    """By participant, and then from the first to the latest."""
    with snapshot(instrument_id, sessions, reasons=False) as found:
        return list(found.forms)


def _occasion(form: StoredForm) -> tuple[str, str]:
    return form.details[_PLACES["participant"]], form.details[_PLACES["visit"]] or ""


def _one_each(forms: list[StoredForm], *, latest: bool) -> list[StoredForm]:
    chosen: dict[str, StoredForm] = {}
    for form in forms:
        number, _ = _occasion(form)
        if latest or number not in chosen:
            chosen[number] = form
    return list(chosen.values())


def _at(forms: list[StoredForm], occasions: Iterable[tuple[str, str]]) -> list[StoredForm | None]:
    latest = {_occasion(form): form for form in forms}
    return [latest.get(occasion) for occasion in occasions]


def _covariates(questionnaire: Questionnaire, forms: list[StoredForm | None]) -> dict[str, Variable]:
    if not any(forms):
        return {}
    # A measure of today may have been free text in an earlier version.
    texts = {
        version: {item.id: np.nan for item in definition(version).items.values() if item.type == "text"}
        for version in {form.version for form in forms if form}
    }
    rows: list[assembling.Row] = [{**form.values, **texts[form.version]} if form else {} for form in forms]
    return assembling.covariates(questionnaire.instrument, rows)
