import re
from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from instruments import parse
from qolsite.interviews import catalogue
from qolsite.interviews.models import Score
from qolsite.review.actions import return_form, void
from tests import study
from tests.instruments.forms import written
from tests.page_text import table, words

SCORED = ["id: a, points: {1: 100, 2: 0}", "id: b, points: {1: 100, 2: 0}"]


def publish(*items, rest=""):
    source = written(*items, rest=rest)
    catalogue.publish(parse(source), source, by=study.OWNER)


@pytest.fixture
def finish(participant, interviewer):
    def finished(month, instrument="nhvqol", **answers):
        return study.completed(participant, interviewer, instrument, answers, on=date(2026, month, 3))

    return finished


@pytest.fixture
def look(participant, interviewer, as_user):
    def opened(user=interviewer, **query):
        return as_user(user).get(participant.get_absolute_url(), query)

    return opened


def test_change_is_between_finished_forms_that_are_not_voided(
    finish, look, participant, interviewer, coordinator
):
    void(finish(1, q5a=5), by=coordinator, reason="Wrong resident")
    finish(5, q5a=1, q8a=2, q17a=2)
    finish(2, q5a=3, q8a=4)
    study.start(participant, interviewer, answers={"q5a": 4}, on=date(2026, 8, 3))
    page = look()
    scores = table(page, "Scores")
    assert scores["Scale"] == ["3 Feb 2026", "3 May 2026", "3 Aug 2026 In progress", "Change"]
    assert scores["Reading"] == ["37.5", "83.3", "25.0 Only 1 of 3 items", "+45.8"]
    assert scores["Mobility"] == ["–"] * 4
    assert "Voided" in page.text


def test_the_scores_shown_are_the_stored_ones(finish, look):
    Score.objects.filter(session=finish(2, q5a=1, q8a=1), scale="reading").update(value=56.25)
    assert table(look(), "Scores")["Reading"] == ["56.3"]


def test_each_form_has_its_own_shape_at_its_score_and_a_blank_has_none(finish, look):
    finish(2, q5a=5)
    finish(5, q5a=3)
    finish(8, q5a=1)
    marks = re.findall(r'href="#mark-(\w+)"\s+x="(\d+)"', look().text)
    assert marks == [("circle", "240"), ("square", "470"), ("triangle", "700")]


def test_what_bothers_a_lot_is_named_by_its_question(finish, look):
    earlier = finish(2, q52a=1, q52b=3)
    finish(5, q5a=3, q5b=2, q8a=3, q8b=1, q51a=1, q51b=3, q52a=1, q52b=2)

    def listed(page):
        return re.findall(r"\((\d+a)\)</span></li>", page.text)

    assert listed(look()) == ["5a", "51a"]
    assert listed(look(form=earlier.pk)) == ["52a"]


def test_an_item_shows_the_points_that_its_follow_up_gives(finish, look):
    finish(2, q51a=1, q51b=2, q52a=2)
    text = words(look().text)
    assert "51a. Tearing? Yes (1); 51b: A little (2) 50.0 52a. Dryness? No (2) 100.0" in text


def test_published_values_come_with_their_size_and_source(finish, look):
    finish(2)
    page = look()
    published = table(page, "Published values")
    assert published["Reading"] == ["69.4 (27.5)", "93.6 (12.1)"]
    assert published["Mean (SD)"][0].endswith("before surgery n = 30")
    assert "Br J Ophthalmol 2007;91:1359. A small sample, not norms." in words(page.text)


def test_the_last_used_instrument_is_shown_unless_another_is_asked_for(finish, look):
    publish(*SCORED)
    finish(2)
    finish(5, "trial", a=1)
    assert "Trial answers" in look().text
    assert "Trial answers" in look(instrument="\0gone", form="nonsense").text
    assert "NHVQoL scores" in look(instrument="nhvqol").text


def test_an_index_has_its_own_range_decimals_and_profile(finish, look):
    rest = """
        profile: {title: State, items: [a, b]}
        scales:
          - id: index
            title: Index
            basis: provisional
            decimals: 3
            value_set: {decrements: {a: {1: 0, 2: 0.75}, b: {1: 0, 2: 0.5}}}
    """
    publish("id: a", "id: b", rest=rest)
    finish(2, "trial", a=2, b=2)
    finish(5, "trial", a=1, b=2)
    page = look()
    scores = table(page, "Scores")
    assert scores["Index Provisional key From -0.250 to 1.000"] == ["-0.250", "0.500", "+0.750"]
    assert scores["State"] == ["22", "12", ""]
    assert "from -0.25 to 1." in page.text
    assert ">provisional</tspan>" in page.text


def test_no_change_is_given_where_versions_score_a_scale_differently(finish, look):
    def scales(basis, **items):
        lines = (f"\n  - {{id: {n}, title: {n}, basis: {basis}, items: [{i}]}}" for n, i in items.items())
        return "scales:" + "".join(lines)

    publish(*SCORED, rest=scales("provisional", same="a", grown="a", old="b"))
    finish(2, "trial", a=2, b=1)
    publish(*SCORED, rest=scales("published", same="a", grown="a, b", new="b"))
    finish(5, "trial", a=1, b=2)
    assert table(look(), "Scores") == {
        "Scale": ["3 Feb 2026 Another version", "3 May 2026", "Change"],
        "same Provisional key": ["0.0", "100.0", "+100.0"],
        "grown Provisional key": ["0.0", "50.0", "Scored differently"],
        "new": ["Not in this version", "0.0", "–"],
        "old Provisional key": ["100.0", "Not in this version", "–"],
    }


@pytest.mark.parametrize("roles", [["statistician"], ["statistician", "interviewer"]])
def test_free_text_and_names_are_for_the_residents_own_site(roles, finish, look, outsider, coordinator):
    publish("id: a, type: text")
    return_form(finish(2, "trial", a="<i>Own words</i>"), by=coordinator, reason="Her son answered")
    outsider.roles = roles
    outsider.save()
    at_site, elsewhere = words(look().text), words(look(outsider).text)
    for text in ["<i>Own words</i>", "Her son answered", "Testname Private", "Room-12B", "Start a form"]:
        assert text in at_site
        assert text not in elsewhere


def test_many_forms_keep_the_baseline_and_need_no_more_queries(
    finish, participant, interviewer, as_user, django_assert_num_queries
):
    client, url = as_user(interviewer), participant.get_absolute_url()
    finish(1)
    client.get(url)
    with CaptureQueriesContext(connection) as few:
        client.get(url)
    queries = len(few)
    for month in range(2, 9):
        finish(month)
    with django_assert_num_queries(queries):
        page = client.get(url)
    assert [day.split()[1] for day in table(page, "Scores")["Scale"][:-1]] == [
        "Jan",
        "May",
        "Jun",
        "Jul",
        "Aug",
    ]
    assert "Not shown here: 3 other forms." in page.text


def test_a_resident_without_forms_is_offered_the_first(look):
    assert "Begin with “Start a form”" in look().text
