"""Short ways to set up a study in a test. Everything goes through the product's own actions."""

from datetime import date

from qolsite.accounts.models import User
from qolsite.audit.models import AuditEvent
from qolsite.interviews import lifecycle, recording, storage
from qolsite.interviews.models import Questionnaire
from qolsite.participants import actions

PASSWORD = "a long walk by the river"
OWNER = User.command_line()


def make_user(username, roles, *sites):
    user = User(username=username, full_name=f"Test {username}", roles=roles.split())
    user.set_password(PASSWORD)
    user.save()
    user.sites.set(sites)
    return user


def enrol(site, number, **values):
    values = {"consent_date": date(2026, 1, 5), "enrolled_on": date(2026, 1, 5)} | values
    return actions.enrol(by=OWNER, site=site, number=number, **values)


def start(participant, by, instrument="nhvqol", answers=None, **options):
    questionnaire = Questionnaire.objects.get(pk=instrument)
    session = lifecycle.start(
        participant, questionnaire.version_id, wording=questionnaire.wording_id, by=by, **options
    )
    if answers:
        answer(session, by, **answers)
    return session


def answer(session, by, reason="", **answers):
    changes = [recording.Change(item, value) for item, value in answers.items()]
    return recording.record(session, changes, by=by, reason=reason)


def completed(participant, by, instrument="nhvqol", answers=None, **options):
    session = start(participant, by, instrument, answers, **options)
    lifecycle.finish(session, by=by, reason="The resident was tired")
    return session


def answers_of(session):
    return storage.load(session).sheet.answers


def scores_of(session):
    return {scale: score.value for scale, score in storage.load_scores([session])[session.pk].items()}


def actions_on(session):
    return list(
        AuditEvent.objects.filter(session_id=session.pk).order_by("id").values_list("action", flat=True)
    )
