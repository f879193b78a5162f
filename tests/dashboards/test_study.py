import html
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from qolsite.accounts.models import Site
from qolsite.dashboards.enrolment import periods
from qolsite.participants import visit_actions
from qolsite.review.actions import return_form, void
from tests import study
from tests.page_text import table


@pytest.fixture
def under_way(baseline, follow_up, on_day, other_site, interviewer, coordinator, outsider):
    done, missed, _ = on_day(95, name="Testname Private", room="Room-12B"), on_day(110), on_day(3)
    on_day(40, status="died")
    for instrument in baseline.instruments:
        study.completed(done, interviewer, instrument, visit=baseline)
    visit_actions.miss_visit(missed, baseline, by=interviewer, reason="In hospital")
    return_form(study.completed(missed, interviewer, "eq5d3l"), by=coordinator, reason="Check")
    void(study.completed(missed, interviewer, "eq5d3l"), by=coordinator, reason="Twice")
    study.start(missed, interviewer)
    study.completed(on_day(20, at=other_site), outsider, "eq5d3l", visit=baseline)


def test_the_figures_count_the_users_own_sites(under_way, coordinator, statistician, as_user):
    page = as_user(coordinator).get("/study/")
    assert table(page, "Visits") == {
        "Visit": ["Done", "Due", "Overdue", "Missed", "Upcoming", "Ended"],
        "Baseline": ["1", "1", "0", "1", "0", "1"],
        "Follow-up": ["0", "1", "1", "0", "1", "1"],
    }
    assert list(table(page, "Sites").items())[1:] == [("Maple Court", ["4", "1 of 3", "0 of 2", "1", "2"])]
    assert list(table(page, "Unanswered items").values())[1][1] == "1"
    page = as_user(statistician).get("/study/")
    assert table(page, "Sites")["Résidence Bélair"] == ["1", "0 of 1", "0 of 0", "1", "1"]
    assert list(table(page, "Unanswered items").values())[1][1] == "2"


@pytest.mark.parametrize(
    ("role", "one_site"), [("coordinator", False), ("statistician", False), ("statistician", True)]
)
@pytest.mark.slow
def test_every_figure_links_to_a_list_of_that_many_rows(
    role, one_site, under_way, other_site, request, as_user
):
    client = as_user(request.getfixturevalue(role))
    page = client.get("/study/", {"site": other_site.pk} if one_site else {})
    figures = set(re.findall(r'href="(/study/\w+/[^"]*)"\s*>\s*(\d+)\s*</a>', page.text))
    assert len(figures) > 25
    for url, count in figures:
        listed = client.get(html.unescape(url))
        assert not listed.context["form"].errors, url
        assert listed.text.count('class="row-link"') == int(count), url
        assert not re.search("Testname|Room-12B|In hospital", listed.text)


def test_another_site_or_a_senseless_one_is_not_found(other_site, coordinator, as_user):
    client = as_user(coordinator)
    assert {client.get("/study/", {"site": s}).status_code for s in [other_site.pk, "x", "9" * 30]} == {404}


@pytest.mark.slow
def test_more_sites_and_residents_need_no_more_queries(under_way, on_day, site, as_user):
    client = as_user(study.make_user("both", "coordinator statistician", site))

    def queries():
        counts = []
        for url in ["/", "/visits/", "/study/", "/study/participants/", "/study/visits/", "/study/forms/"]:
            with CaptureQueriesContext(connection) as made:
                client.get(url)
            counts.append(len(made))
        return counts

    queries()
    few = queries()
    for number in range(11):
        on_day(200 + number)
        study.completed(on_day(number, str(number), Site.objects.create(name=f"Home {number}")), study.OWNER)
    assert queries() == few
    assert len(table(client.get("/study/?page=2"), "Sites")) == 1 + 3


def test_a_longer_study_is_charted_in_longer_periods():
    def charted(by_month):
        return [(period.label, period.enrolled, period.so_far) for period in periods(by_month)]

    assert charted({"2025-12": 2, "2026-02": 1}) == [
        ("Dec 2025", 2, 2),
        ("Jan 2026", 0, 2),
        ("Feb 2026", 1, 3),
    ]
    assert charted({"2025-02": 2, "2025-03": 1, "2026-02": 1})[::4] == [("Q1 2025", 3, 3), ("Q1 2026", 1, 4)]
    assert len(charted({"1900-01": 1, "2026-02": 1})) <= 12
