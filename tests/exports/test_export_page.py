import codecs

import pytest

from qolsite.audit.models import AuditEvent
from tests import study
from tests.exports.exported import table


def test_a_statistician_downloads_a_file_that_excel_reads_as_utf8(
    other_site, outsider, statistician, as_user
):
    study.completed(study.enrol(other_site, "001017"), outsider, answers={"q1": 7})
    response = as_user(statistician).post("/export/", {"instrument": "nhvqol", "missing": "codes"})
    body = response.getvalue()
    assert response.streaming and body.startswith(codecs.BOM_UTF8 + b"session,")
    assert response["Content-Disposition"] == f'attachment; filename="nhvqol-{other_site.today()}.csv"'
    assert [(row["site"], row["q1"], row["q2"]) for row in table(body)] == [("Résidence Bélair", "7", "-6")]


def test_a_coordinator_is_offered_only_their_sites(coordinator, other_site, as_user):
    client = as_user(coordinator)
    page = client.get("/export/").text
    assert "Maple Court" in page and other_site.name not in page
    refused = client.post("/export/", {"instrument": "nhvqol", "site": other_site.pk})
    assert "Select a valid choice" in refused.text


@pytest.mark.parametrize(
    ("filters", "message"),
    [
        ({"status": "approved"}, "No form matches"),
        ({"last_day": "2026-02-01"}, "The first date is after the last"),
        ({"last_day": "2026-02-30"}, "Enter a valid date"),
        ({"instrument": "unknown"}, "Select a valid choice"),
        ({"visit": "9" * 30}, "Select a valid choice"),
    ],
)
def test_filters_that_give_nothing_are_explained_and_kept(
    participant, interviewer, coordinator, as_user, filters, message
):
    study.completed(participant, interviewer)
    page = as_user(coordinator).post(
        "/export/", {"instrument": "nhvqol", "first_day": "2026-02-03"} | filters
    )
    assert message in page.text and 'value="2026-02-03"' in page.text
    assert not AuditEvent.objects.filter(action="forms.exported").exists()


def test_the_page_opens_on_the_instrument_with_most_forms(participant, interviewer, coordinator, as_user):
    study.completed(participant, interviewer)
    assert '<option value="nhvqol" selected' in as_user(coordinator).get("/export/").text
