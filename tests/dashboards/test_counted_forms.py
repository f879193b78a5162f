from datetime import date

from qolsite.analysis.from_study import forms_of
from qolsite.review.actions import void
from tests import study
from tests.page_text import table, words


def test_change_is_from_the_form_that_counts_for_the_first_visit_to_that_for_the_last(
    baseline, follow_up, participant, interviewer, as_user
):
    def given(visit, day, difficulty):
        answers = {"q5a": difficulty, "q8a": difficulty}
        study.completed(participant, interviewer, answers=answers, visit=visit, on=day, repeat_reason="Again")

    def page():
        return as_user(interviewer).get(participant.get_absolute_url())

    given(baseline, date(2026, 1, 5), 5)
    given(baseline, date(2026, 1, 6), 1)
    assert "Change" not in table(page(), "Scores")["Scale"]
    given(follow_up, date(2026, 5, 5), 3)
    scores = table(page(), "Scores")
    assert scores["Reading"] == ["0.0", "100.0", "50.0", "-50.0"]
    assert scores["Scale"][:2] == ["Baseline 5 Jan 2026 Does not count", "Baseline 6 Jan 2026"]
    assert "(6 Jan 2026)" in words(page().text)


def test_a_baseline_that_is_redone_after_the_follow_up_is_still_the_baseline(
    baseline, follow_up, participant, interviewer, coordinator, as_user
):
    def given(visit, day, rating):
        return study.completed(participant, interviewer, answers={"q1": rating}, visit=visit, on=day)

    void(given(baseline, date(2026, 1, 5), 0), by=coordinator, reason="Another resident's")
    given(follow_up, date(2026, 5, 5), 5)
    given(baseline, date(2026, 5, 6), 10)
    scores = table(as_user(interviewer).get(participant.get_absolute_url()), "Scores")
    assert [cell.split()[0] for cell in scores["General vision"]] == ["100.0", "50.0", "-50.0"]
    assert list(forms_of("nhvqol", by=coordinator).scores["general_vision"]) == [100]
