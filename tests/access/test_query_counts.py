"""No page makes more queries as the study grows."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from qolsite.accounts.models import Site
from qolsite.interviews.recording import Change, record
from qolsite.participants import visit_actions
from qolsite.participants.models import Visit
from qolsite.review import actions, queries
from tests import study
from tests.access.test_every_url import RULES, records  # noqa: F401

pytestmark = pytest.mark.slow


def grow(records, everyone, turn):  # noqa: F811
    """One more of everything that a page may list."""
    site = Site.objects.create(name=f"Home {turn}")
    colleague = study.make_user(f"colleague{turn}", "coordinator", site, records.site)
    everyone.sites.add(site)
    vars(everyone).pop("site_ids", None)
    visit = Visit.objects.create(name=f"Visit {turn}", day=turn, instruments=["nhvqol", "eq5d3l"])
    visit_actions.miss_visit(study.enrol(site, f"m{turn}"), visit, by=colleague, reason="In hospital")
    study.enrol(site, f"due{turn}", enrolled_on=site.today())
    for participant in (records.participant, study.enrol(site, f"p{turn}", group=f"group {turn % 2}")):
        study.start(participant, everyone, answers={"q1": turn})
        signed = study.completed(participant, colleague, answers={"q1": turn}, visit=visit)
        actions.approve(
            signed,
            by=study.make_user(f"s{turn}-{participant.pk}", "coordinator", participant.site),
            revision=signed.revision,
        )
        actions.return_form(study.completed(participant, colleague), by=colleague, reason="Look again")
        queries.ask(study.completed(participant, colleague), "q1", by=colleague, text="Why?")
    for form in (records.session, records.completed):
        record(form, [Change("q1", turn), Change("q2", 1, old=2)], by=colleague, reason="Misheard")
        queries.ask(form, "q1", by=colleague, text="Why?")
        queries.ask(form, f"q{turn + 3}a", by=colleague, text="Why?")


def test_no_pages_query_count_grows_with_the_data(records, as_user):  # noqa: F811
    everyone = study.make_user("everyone", "coordinator statistician administrator", records.site)
    client = as_user(everyone)
    pages = {name: rule for name, rule in RULES.items() if not rule.post_only}
    urls = [reverse(name, args=rule.args(records) if rule.args else None) for name, rule in pages.items()]

    def count(url):
        client.get(url).getvalue()
        with CaptureQueriesContext(connection) as made:
            client.get(url).getvalue()
        return len(made)

    for turn in (1, 2):
        grow(records, everyone, turn)
    before = {url: count(url) for url in urls}
    for turn in (3, 4, 5):
        grow(records, everyone, turn)
    assert {url: (before[url], after) for url in urls if (after := count(url)) > before[url]} == {}
