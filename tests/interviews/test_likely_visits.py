from datetime import timedelta

from qolsite.interviews.schedule import likely_visits
from qolsite.participants.models import Participant, Visit
from tests import study


def test_the_likely_visit_is_the_due_one_then_the_last_overdue_then_the_nearest(
    site, interviewer, django_assert_max_num_queries
):
    baseline = Visit.objects.create(name="Baseline", instruments=["nhvqol"])
    later = Visit.objects.create(name="Four months", day=120, instruments=["nhvqol"])
    expected = {}
    for day, done, visit in [
        (3, 0, baseline),
        (100, 0, baseline),
        (100, 1, later),
        (125, 0, later),
        (200, 0, later),
    ]:
        resident = study.enrol(site, f"{day}-{done}", enrolled_on=site.today() - timedelta(day))
        if done:
            study.completed(resident, interviewer, visit=baseline)
        expected[resident.pk] = visit.pk
    with django_assert_max_num_queries(8):
        assert likely_visits(Participant.objects.select_related("site")) == expected
    assert likely_visits([resident]) == {resident.pk: later.pk}


def test_a_study_without_visits_has_no_likely_visit(participant):
    assert likely_visits([participant]) == {participant.pk: None}
