import re
from datetime import date

import pytest

from instruments import load
from qolsite.participants.models import Visit
from tests import study

pytestmark = pytest.mark.online_only


def test_two_visits_are_accessible_and_print_on_one_page(tablet, participant, interviewer):
    items = load("nhvqol").items
    answers = {name: 2 for name, item in items.items() if not item.parent}
    answers |= {f"q{number}b": 2 for number in range(3, 23)}
    for name, month in [("Baseline", 2), ("Three months", 5)]:
        visit = Visit.objects.create(name=name, instruments=["nhvqol"])
        study.completed(participant, interviewer, answers=answers, visit=visit, on=date(2026, month, 3))
    study.start(study.enrol(participant.site, "2"), interviewer)
    bedside = tablet(interviewer)
    bedside.page.goto("/")
    assert bedside.accessibility_faults() == []
    bedside.page.goto(participant.get_absolute_url())
    bedside.page.locator("summary").first.click()
    assert bedside.accessibility_faults() == []
    assert bedside.page.get_by_role("button", name="Print").is_visible()
    for paper in ["A4", "Letter"]:
        assert len(re.findall(rb"/Type\s*/Page\b", bedside.page.pdf(format=paper))) == 1


@pytest.mark.parametrize("instrument", ["vfq25", "rql42", "vfq25_nos10"])
def test_an_instrument_of_many_scales_prints_on_one_page(instrument, tablet, participant, interviewer):
    items = load(instrument).items
    answers = {name: item.options[1].code for name, item in items.items() if item.options and not item.ask_if}
    for name, month in [("Baseline", 2), ("Three months", 5)]:
        visit = Visit.objects.create(name=name, instruments=[instrument])
        study.completed(participant, interviewer, instrument, answers, visit=visit, on=date(2026, month, 3))
    Visit.objects.create(name="One year", day=365, instruments=[instrument])
    page = tablet(interviewer).page
    page.goto(participant.get_absolute_url())
    for paper in ["A4", "Letter"]:
        assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == 1
