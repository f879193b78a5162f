from datetime import date

from tests import study
from tests.reports.reading import table, words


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
