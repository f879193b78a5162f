"""A built-in definition that this release has changed. It waits until an administrator accepts it."""

from django.db import transaction

from instruments import Instrument, loading
from instruments.schema import digest
from qolsite.accounts.models import User
from qolsite.accounts.rights import Permission, require
from qolsite.base.refusal import Refusal
from qolsite.interviews import catalogue
from qolsite.interviews.models import Questionnaire


def waiting_for(questionnaire: Questionnaire) -> Instrument | None:
    shipped = loading.builtin(questionnaire.pk) if questionnaire.built_in else None
    return shipped if shipped and shipped.hash != questionnaire.version_id else None


def waiting() -> list[Questionnaire]:
    """Of the questionnaires in use, those with a new version."""
    return [each for each in Questionnaire.objects.filter(in_use=True) if waiting_for(each)]


def ticket(questionnaire: Questionnaire, shipped: Instrument) -> str:
    return digest([questionnaire.version_id, shipped.hash])


@transaction.atomic
def accept(instrument_id: str, *, seen: str, by: User) -> Questionnaire:
    """Give new forms the release's definition, if it is the one whose differences were shown."""
    require(by, Permission.MANAGE)
    questionnaire = Questionnaire.objects.select_for_update().get(pk=instrument_id)
    if not (shipped := waiting_for(questionnaire)) or seen != ticket(questionnaire, shipped):
        raise Refusal("The version changed after this page was shown. Check the differences again.")
    return catalogue.publish(shipped, loading.builtin_source(instrument_id), by=by)
