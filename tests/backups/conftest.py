from types import SimpleNamespace

import pytest

from instruments import parse
from qolsite.interviews import catalogue
from qolsite.interviews.recording import Change, record
from qolsite.library.actions import load_wording
from qolsite.participants.models import Visit
from qolsite.participants.visit_actions import save_visit
from qolsite.review import actions
from tests import study
from tests.backups.sleep_study import DIARY, SECRET, WORDING


@pytest.fixture
def forms(participant, interviewer, coordinator):
    """A signed form and an open one, with values that a careless copy would change."""
    catalogue.publish(parse(DIARY), DIARY, by=study.OWNER)
    load_wording("diary", WORDING, by=study.OWNER)
    visit = save_visit(Visit(name="Baseline", instruments=["diary"]), by=study.OWNER)
    answers = {"nap": 2, "helps": 1, "doze": 2, "hours": 0.3, "remark": SECRET}
    signed = study.completed(participant, interviewer, "diary", answers, visit=visit)
    record(signed, [Change("nap", SECRET, is_note=True)], by=coordinator, reason="Said later")
    actions.approve(signed, by=coordinator, revision=signed.revision)
    begun = study.start(participant, interviewer, "diary", {"nap": 1, "hours": 7.0})
    record(begun, [Change("nap", None, old=3)], by=interviewer)
    return SimpleNamespace(signed=signed, open=begun)
