"""A script may use the models directly."""

from datetime import date

import pytest

from qolsite.interviews.models import InterviewSession
from qolsite.participants import actions
from qolsite.participants.models import Participant, Visit
from tests import study


@pytest.mark.parametrize("in_bulk", [False, True])
def test_a_form_made_without_a_home_gets_its_residents(in_bulk, session, site, other_site):
    values = {name: getattr(session, name) for name in ("participant_id", "version_id", "key_id", "date")}
    forms = InterviewSession.objects
    for more, home in [({}, site), ({"site": other_site}, other_site)]:
        if in_bulk:
            (made,) = forms.bulk_create(iter([InterviewSession(**values, **more)]))
        else:
            made = forms.create(**values, **more)
        assert forms.get(pk=made.pk).site == home


def test_saving_only_a_number_frees_the_old_one(participant, site):
    participant.number = "NEW"
    participant.save(update_fields=["number"])
    assert (actions.with_number("001017"), actions.with_number("\uff2eEW")) == (None, participant)
    assert Participant.objects.get().search_text == "new testname private room-12b"
    assert study.enrol(site, "001017") != participant


def test_a_number_that_is_not_saved_is_not_taken(participant):
    participant.number, participant.room, participant.consent_date = "NEW", "4", date(2026, 1, 1)
    participant.save(update_fields=["room", "consent_date"])
    assert actions.with_number("NEW") is None
    assert Participant.objects.get().search_text == "001017 testname private 4"


def test_saving_only_a_visits_name_frees_the_old_one(db):
    visit = Visit.objects.create(name="Week 1")
    visit.name = "Week 2"
    visit.save(update_fields=["name"])
    assert [list(Visit().twins(name)) for name in ("Week 1", "Week 2")] == [[], [visit]]
