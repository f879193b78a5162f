import pytest
from django.db import IntegrityError
from django.urls import reverse

from qolsite.base.refusal import Refusal
from qolsite.participants import actions, visit_actions
from qolsite.participants.models import Participant, Visit
from tests import study
from tests.participants.editing import edit_page

PAIRS = [("É03", "é03"), ("7003", "70\u200b03"), ("7001", "\uff17\uff10\uff10\uff11"), ("A 01", "A\u00a001")]
each_pair = pytest.mark.parametrize(("first", "twin"), PAIRS)


@each_pair
def test_the_form_the_action_and_the_database_refuse_a_twin(first, twin, site, interviewer, as_user):
    enrolled, other = study.enrol(site, first), study.enrol(site, "other")
    client = as_user(interviewer)
    assert "enrolled already" in client.post(reverse("enrol"), {"number": twin, "site": site.pk}).text
    assert "enrolled already" in edit_page(client, other, number=twin).text
    assert actions.with_number(twin) == enrolled
    with pytest.raises(Refusal, match="enrolled already"):
        study.enrol(site, twin)
    with pytest.raises(IntegrityError):
        Participant.objects.create(number=twin, site=site, enrolled_on=site.today())


def test_a_number_is_stored_as_it_looks_and_cannot_be_invisible(site, interviewer, as_user):
    assert study.enrol(site, "\uff21\u00a07\u200b").number == "A 7"
    assert (
        "required" in as_user(interviewer).post(reverse("enrol"), {"number": "\u200b", "site": site.pk}).text
    )
    with pytest.raises(Refusal, match="Give a participant number"):
        study.enrol(site, "\u200b")


def test_a_resident_may_take_another_spelling_of_their_own_number(site, interviewer, as_user):
    resident = study.enrol(site, "é03")
    edit_page(as_user(interviewer), resident, number="É03")
    assert resident.number == "É03"


@each_pair
def test_the_form_the_action_and_the_database_refuse_a_visits_twin(first, twin, administrator, as_user):
    visit_actions.save_visit(Visit(name=first), by=administrator)
    values = {"name": twin, "day": 1, "days_early": 0, "days_late": 0, "instruments": ["nhvqol"]}
    assert "of that name already" in as_user(administrator).post(reverse("visit_new"), values).text
    with pytest.raises(Refusal, match="of that name already"):
        visit_actions.save_visit(Visit(name=twin), by=administrator)
    with pytest.raises(IntegrityError):
        Visit.objects.create(name=twin)
