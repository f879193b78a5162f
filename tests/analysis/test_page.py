import csv
import io
import re

import pytest

from instruments.analysis.parts import PARTS
from instruments.analysis.results import Forest
from instruments.loading import builtin_ids
from qolsite.analysis import plots
from qolsite.audit.models import AuditEvent
from qolsite.demo import seed
from qolsite.participants.models import Visit
from tests import study

pytestmark = pytest.mark.slow

NOT_A_NUMBER = re.compile(r"\b(nan|inf|infinity)\b", re.IGNORECASE)


def page(client, **asked):
    response = client.get("/analysis/", asked)
    assert response.status_code == 200
    assert not NOT_A_NUMBER.search(response.text), asked
    return response


def tables(response):
    return {shown.table.id: shown.table for shown, _ in response.context["sections"]}


@pytest.fixture
def two_forms(site, coordinator):
    for number, group, answer in (("1", "=SUM(A1)", 1), ("2", "<b>control</b>", 2)):
        participant = study.enrol(site, number, group=group, name="Testname Private")
        study.completed(participant, coordinator, answers={"q51a": 1, "q51b": answer})


def test_the_demo_shows_real_tables_at_once_and_every_instrument_has_every_part(db, as_user):
    seed._seed()
    client = as_user(study.make_user("analyst", "statistician"))
    pages = {part: page(client, part=part) for part in PARTS}
    assert all(table.rows for each in pages.values() for table in tables(each).values())
    for part, plot in (("scales", "Histogram"), ("structure", "Scree plot"), ("validity", "Forest plot")):
        assert f'aria-label="{plot}' in pages[part].text
    chosen = pages["validity"].context["analysis"]
    assert (chosen.forms.label, chosen.patients, chosen.controls) == ("Baseline", "patient", "control")
    assert pages["change"].context["analysis"].later.label == "Four months"
    assert "**" not in pages["scales"].text
    assert "Provisional key" in page(client, instrument="rql42", part="scales").text
    assert "Inferred key" in page(client, instrument="elvqol", part="scales").text
    for name in builtin_ids():
        for part in PARTS:
            assert tables(page(client, instrument=name, part=part))


def test_an_empty_study_says_what_to_do(statistician, as_user):
    client = as_user(statistician)
    for part in PARTS:
        assert "No form matches" in page(client, part=part).text


def test_too_few_forms_give_sentences_and_a_groups_name_stays_text(two_forms, coordinator, as_user):
    client = as_user(coordinator)
    for part in PARTS:
        text = page(client, part=part).text
        assert "<b>control" not in text
        assert "Testname" not in text
    assert re.search(r'class="instead"\s+colspan', page(client, part="reliability").text)


def test_a_table_downloads_with_its_method_and_is_audited(two_forms, coordinator, as_user):
    response = as_user(coordinator).post("/analysis/?part=scales", {"table": "scales"})
    rows = list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"))))
    assert [row["Mean"] for row in rows if row["Scale"].lower() == "ocular symptoms"] == ["75.0"]
    assert rows[0]["Table n"] == "2"
    assert "floor" in rows[0]["Method"]
    event = AuditEvent.objects.get(action="analysis.exported")
    assert (event.actor, event.site_id) == ("coordinator", coordinator.sites.get().pk)


def test_no_downloaded_cell_is_a_formula(two_forms, coordinator, as_user):
    client, cells = as_user(coordinator), []
    for part in ("sample", "validity"):
        for name in (name for name, table in tables(page(client, part=part)).items() if table.rows):
            text = client.post(f"/analysis/?part={part}", {"table": name}).getvalue().decode("utf-8-sig")
            cells += [cell for row in csv.reader(io.StringIO(text)) for cell in row]
    assert "'=SUM(A1)" in cells
    assert not [cell for cell in cells if cell.startswith("=")]


def test_another_sites_forms_cannot_be_asked_for(two_forms, site, outsider, as_user):
    client = as_user(outsider)
    assert "No form matches" in page(client).text
    response = page(client, sites=site.pk)
    assert list(response.context["selection"].errors) == ["sites"]
    assert site.name not in response.text


def test_choices_that_no_longer_fit_are_made_afresh(two_forms, coordinator, as_user):
    visit = Visit.objects.create(name="Only")
    stale = dict.fromkeys(["scale", "components", "patients", "other", "adjust_for", "covariates"], "gone")
    for part in PARTS:
        assert tables(page(as_user(coordinator), part=part, later=visit.pk, **stale))


@pytest.mark.parametrize("field", ["instrument", "visit", "status", "sites"])
@pytest.mark.parametrize("value", ["\0", "9" * 30])
def test_a_mistyped_address_gets_a_message(coordinator, as_user, field, value):
    assert list(page(as_user(coordinator), **{field: value}).context["selection"].errors) == [field]


def test_a_forest_plot_has_a_log_scale_and_keeps_a_vast_interval_inside():
    plot = plots.drawn(Forest("Odds", [("Even", 1, 0.25, 4), ("Vast", 5, 0.0, 1e40)]))
    even, vast = plot["rows"]
    assert even["at"] == plot["one"] == (even["start"] + even["end"]) / 2
    assert 0 < vast["start"] < vast["end"] < 730
    assert vast["runs_above"] and vast["runs_below"] and not even["runs_above"]
