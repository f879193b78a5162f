"""The other pages under Manage save only what was changed on them, too."""

from django.urls import reverse

from qolsite.interviews.models import Questionnaire
from qolsite.participants.models import Visit
from tests.open_page import OpenPage


def test_an_open_visit_page_keeps_a_colleagues_day(administrator, as_user):
    visit = Visit.objects.create(name="Later", day=90, instruments=["nhvqol"])
    first, second = (OpenPage(as_user(administrator), reverse("visit_edit", args=[visit.pk])) for _ in "12")
    second.save(day="120")
    first.save(name="Four months")
    assert list(Visit.objects.values_list("name", "day")) == [("Four months", 120)]


def test_an_open_list_of_instruments_keeps_a_colleagues_tick(administrator, as_user):
    first, second = (OpenPage(as_user(administrator), reverse("manage_instruments")) for _ in "12")
    for page, cleared in ((second, "nhvqol"), (first, "eq5d3l")):
        page.save(in_use=[name for name in page.values["in_use"] if name != cleared])
    assert not Questionnaire.objects.filter(pk__in=["nhvqol", "eq5d3l"], in_use=True).exists()
