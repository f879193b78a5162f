from datetime import date

import pytest

from qolsite.interviews.counted_forms import Facts, counted


@pytest.mark.parametrize(
    ("forms", "places"),
    [
        ([("Baseline", 1, "approved"), ("Baseline", 2, "completed")], [1]),
        ([("Baseline", 1, "completed"), ("Baseline", 2, "in_progress"), ("Baseline", 3, "returned")], [0]),
        ([("Baseline", 1, "returned"), ("Baseline", 2, "in_progress")], [1]),
        ([("Baseline", 1, "in_progress"), ("Baseline", 2, "voided"), ("Later", 3, "voided")], [0]),
        ([("Baseline", 1, "completed"), ("Later", 2, "completed"), ("Baseline", 3, "completed")], [2, 1]),
        ([(None, 1, "completed"), (None, 1, "completed"), (None, 2, "completed")], [1, 2]),
    ],
)
def test_of_a_visits_forms_the_latest_finished_one_counts(forms, places):
    facts = [Facts(visit, date(2026, 2, day), status) for visit, day, status in forms]
    assert counted(range(len(facts)), facts.__getitem__) == places


def test_visits_come_in_the_order_of_the_schedule_and_other_forms_keep_their_places():
    forms = [(None, None), ("Later", 120), (None, None), ("Baseline", 0), ("Same day", 0)]
    facts = [Facts(visit, date(2026, 2, n + 1), "completed", day) for n, (visit, day) in enumerate(forms)]
    assert counted(range(5), facts.__getitem__) == [0, 3, 2, 4, 1]
