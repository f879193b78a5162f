import pytest

from instruments import load
from instruments.tables import TableError
from qolsite.audit.models import AuditEvent
from qolsite.imports.answers import AnswerImport
from qolsite.imports.participants import ParticipantImport
from qolsite.imports.plan import Options
from qolsite.interviews.models import InterviewSession, Response
from qolsite.participants.models import Participant
from tests.study import OWNER


def _bytes(content):
    return content.encode() if isinstance(content, str) else content


def participants(content, by=OWNER, **options):
    return ParticipantImport(_bytes(content), Options(**options)).run(by=by)


def answers(content, instrument="nhvqol", by=OWNER, **options):
    return AnswerImport(load(instrument), _bytes(content), Options(**options)).run(by=by)


def counts():
    return [model.objects.count() for model in (Participant, InterviewSession, Response, AuditEvent)]


def problems(importing, content, **options):
    """Those of an import that has to fail and change nothing."""
    before = counts()
    with pytest.raises(TableError) as caught:
        importing(content, **options)
    assert counts() == before
    return caught.value.problems


def places(found):
    return [(problem.row, problem.column) for problem in found]
