"""The study's instruments: which are in use, in which version and which wording."""

import json
from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.db.models import F, Max

from instruments import Instrument, loading
from instruments.schema import digest
from instruments.versions import corrects, same_questions
from instruments.wording import WordingFile, carried, texts_hash
from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, require
from qolsite.audit import trail
from qolsite.audit.events import AuditAction
from qolsite.base.commands import pending_migrations
from qolsite.interviews.models import (
    InstrumentVersion,
    InterviewSession,
    Questionnaire,
    Status,
    Wording,
    definition,
)


def _by_title(questionnaires: Iterable[Questionnaire]) -> list[Questionnaire]:
    return sorted(questionnaires, key=lambda q: str(q).casefold())


def in_use() -> list[Questionnaire]:
    return _by_title(Questionnaire.objects.filter(in_use=True))


def choices(*, everything: bool = False) -> list[tuple[str, str]]:
    return [(q.pk, str(q)) for q in (_by_title(Questionnaire.objects.all()) if everything else in_use())]


def key_for(version_hash: str) -> str:
    """The version whose key scores a new form of this version, which a tablet may have begun long ago.

    A correction that was applied to the study's forms applies to it too. So does one that no form waits for.
    """
    own = definition(version_hash)
    current = Questionnaire.objects.values_list("version_id", flat=True).get(pk=own.id)
    if current == version_hash:
        return current
    forms = InterviewSession.objects.filter(instrument_id=own.id)
    applied = set(forms.exclude(key=F("version")).values_list("key_id", flat=True).distinct())
    versions = InstrumentVersion.objects.filter(instrument_id=own.id).order_by("-number")
    newest_first = list(versions.values_list("pk", flat=True))
    later = newest_first[: newest_first.index(version_hash)]
    keys = [key for key in (current, *later) if key in applied]
    if not forms.filter(key=version_hash).exclude(status=Status.VOIDED).exists():
        keys.append(current)
    key = next((key for key in keys if same_questions(definition(key), own)), version_hash)
    return key if corrects(definition(key), own) else version_hash


def _version(instrument: Instrument, source: str) -> InstrumentVersion:
    earlier = InstrumentVersion.objects.filter(instrument_id=instrument.id).aggregate(last=Max("number"))
    values = {
        "instrument_id": instrument.id,
        "number": (earlier["last"] or 0) + 1,
        "content": json.dumps(instrument.stored(), ensure_ascii=False),
        "source": source,
    }
    return InstrumentVersion.objects.get_or_create(hash=instrument.hash, defaults=values)[0]


def versions_with_forms(instrument_id: str) -> set[str]:
    forms = InterviewSession.objects.filter(instrument_id=instrument_id)
    return set(forms.values_list("version_id", flat=True).distinct())


def keep_wording(instrument: Instrument, file: WordingFile, *, by: User) -> Wording:
    values = {"instrument_id": instrument.id, "replaces": texts_hash(instrument), **vars(file)}
    wording, is_new = Wording.objects.get_or_create(hash=digest(values), defaults=values)
    if is_new:
        changes = [trail.change("wording", None, wording.pk)]
        trail.record(AuditAction.WORDING_LOADED, instrument.id, by=by, changes=changes)
    return wording


def _carry_wordings(old: Instrument, new: Instrument, by: User) -> dict[str, Wording]:
    """For each wording of `old`, by its hash, one with the texts that still fit `new`."""
    successors = {}
    for each in Wording.objects.filter(instrument_id=old.id, replaces=texts_hash(old)).reverse():
        if texts := carried(each.texts, old, new):
            successors[each.pk] = keep_wording(new, WordingFile(each.name, each.language, texts), by=by)
    return successors


@transaction.atomic
def publish(instrument: Instrument, source: str, *, by: User) -> Questionnaire:
    """Make a definition the one that new forms get. Forms already begun keep their version."""
    require(by, Permission.MANAGE)
    questionnaire = Questionnaire.objects.select_for_update().filter(pk=instrument.id).first()
    if questionnaire and questionnaire.version_id == instrument.hash:
        return questionnaire
    version = _version(instrument, source)
    changes = [trail.change("version", questionnaire and questionnaire.version_id, version.pk)]
    if questionnaire and texts_hash(old := definition(questionnaire.version_id)) != texts_hash(instrument):
        successors = _carry_wordings(old, instrument, by)
        if was := questionnaire.wording_id:
            questionnaire.wording = successors.get(was)
            changes.append(trail.change("wording", was, questionnaire.wording_id))
    questionnaire = questionnaire or Questionnaire(pk=instrument.id)
    questionnaire.version = version
    shipped = loading.builtin(instrument.id)
    questionnaire.built_in = shipped is not None and shipped.hash == instrument.hash
    questionnaire.save()
    trail.record(AuditAction.INSTRUMENT_PUBLISHED, str(version), by=by, changes=changes)
    return questionnaire


@transaction.atomic
def install_built_ins() -> None:
    """Bring in this release's definitions.

    In a study under way, a new one starts switched off and a changed one waits for an administrator.
    So does a changed one that has a wording.
    """
    under_way = InterviewSession.objects.exists()
    known = Questionnaire.objects.in_bulk()
    for instrument_id in loading.builtin_ids():
        instrument = loading.load(instrument_id)
        source = loading.builtin_source(instrument_id)
        if instrument_id not in known:
            version = _version(instrument, source)
            Questionnaire.objects.create(
                pk=instrument_id, version=version, in_use=not under_way, built_in=True
            )
        elif known[instrument_id].built_in and not under_way and not known[instrument_id].wording_id:
            publish(instrument, source, by=User.command_line())


def after_migrating(**signal: Any) -> None:
    if not pending_migrations():
        install_built_ins()
