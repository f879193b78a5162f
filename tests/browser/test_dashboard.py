import re
from datetime import date

from instruments import load
from qolsite.participants.models import Visit
from tests import study


def test_two_visits_are_accessible_and_print_on_one_page(tablet, participant, interviewer):
    items = load("nhvqol").items
    answers = {name: 2 for name, item in items.items() if not item.parent}
    answers |= {f"q{number}b": 2 for number in range(3, 23)}
    for name, month in [("Baseline", 2), ("Three months", 5)]:
        visit = Visit.objects.create(name=name)
        study.completed(participant, interviewer, answers=answers, visit=visit, on=date(2026, month, 3))
    study.start(study.enrol(participant.site, "2"), interviewer)
    bedside = tablet(interviewer)
    assert bedside.accessibility_faults() == []
    bedside.page.goto(participant.get_absolute_url())
    bedside.page.locator("summary").first.click()
    assert bedside.accessibility_faults() == []
    assert bedside.page.get_by_role("button", name="Print").is_visible()
    for paper in ["A4", "Letter"]:
        assert len(re.findall(rb"/Type\s*/Page\b", bedside.page.pdf(format=paper))) == 1
