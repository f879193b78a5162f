"""Choosing instruments and their wording."""

from collections.abc import Collection

from django.db import transaction
from django.db.models import QuerySet

from instruments.wording import parse_wording, texts_hash
from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, require
from qolsite.audit import trail
from qolsite.audit.events import AuditAction
from qolsite.base.refusal import Refusal
from qolsite.interviews import catalogue
from qolsite.interviews.models import Questionnaire, Wording


@transaction.atomic
def choose_instruments(chosen: Collection[str], *, by: User) -> None:
    """Offer these for new forms. Forms of the others stay, and can be finished and exported."""
    require(by, Permission.MANAGE)
    changes = []
    for questionnaire in Questionnaire.objects.select_for_update():
        wanted = questionnaire.pk in chosen
        if questionnaire.in_use != wanted:
            changes.append(trail.change(questionnaire.pk, questionnaire.in_use, wanted))
            questionnaire.in_use = wanted
            questionnaire.save(update_fields=["in_use"])
    if changes:
        trail.record(AuditAction.INSTRUMENTS_CHOSEN, by=by, changes=changes)


def fitting_wordings(questionnaire: Questionnaire) -> QuerySet[Wording]:
    """Those written for the texts of the current version."""
    replaces = texts_hash(questionnaire.version.instrument)
    return Wording.objects.filter(instrument_id=questionnaire.pk, replaces=replaces)


@transaction.atomic
def load_wording(instrument_id: str, content: bytes | str, *, by: User) -> Wording:
    """Keep a wording file and give it to new forms."""
    require(by, Permission.MANAGE)
    instrument = Questionnaire.objects.select_for_update().get(pk=instrument_id).version.instrument
    wording = catalogue.keep_wording(instrument, parse_wording(content, instrument), by=by)
    choose_wording(instrument_id, wording, by=by)
    return wording


@transaction.atomic
def choose_wording(instrument_id: str, wording: Wording | None, *, by: User) -> None:
    """Give new forms this wording, or with None the definition's own. Forms already begun keep theirs."""
    require(by, Permission.MANAGE)
    questionnaire = Questionnaire.objects.select_for_update().get(pk=instrument_id)
    if wording and not fitting_wordings(questionnaire).filter(pk=wording.pk).exists():
        raise Refusal("This wording was written for other questions. Fill in a new template.")
    old, new = questionnaire.wording_id, wording and wording.pk
    if old != new:
        questionnaire.wording = wording
        questionnaire.save(update_fields=["wording"])
        trail.record(
            AuditAction.WORDING_CHOSEN, instrument_id, by=by, changes=[trail.change("wording", old, new)]
        )
