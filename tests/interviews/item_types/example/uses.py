"""Tests that `test_adding.py` runs in a copy of the project to which the clock has been added."""

import io
import zipfile

import pandas
import pytest
from django.urls import reverse
from playwright.sync_api import expect

import instruments
from qolsite.accounts import tokens
from qolsite.backups.verify import Verification
from qolsite.imports.answers import AnswerImport
from qolsite.imports.plan import Options
from qolsite.interviews import catalogue
from qolsite.interviews.models import InterviewSession
from tests import study
from tests.exports.exported import exported, formatted, table
from tests.instruments.forms import written


@pytest.fixture
def trial(db):
    source = written("id: woke, type: clock", "id: slept")
    return catalogue.publish(instruments.parse(source), source, by=study.OWNER)


@pytest.fixture
def blank(trial, participant, interviewer):
    return study.start(participant, interviewer, "trial")


@pytest.fixture
def answered(trial, participant, interviewer):
    return study.completed(participant, interviewer, "trial", {"woke": "7.30", "slept": 1})


def test_a_posted_page_checks_and_stores_it(blank, interviewer, as_user):
    client, url = as_user(interviewer), reverse("interview", args=[blank.pk])
    assert "is not a time such as 07:30" in client.post(url, {"_page": "woke", "woke": "25:00"}).text
    client.post(url, {"_page": "woke", "woke": "7.30"})
    assert study.answers_of(blank) == {"woke": "07:30"}


def test_a_tablet_checks_and_stores_it(tablet, blank, interviewer):
    bedside = tablet(interviewer)
    bedside.open(blank)
    bedside.page.fill("[name=woke]", "25:00")
    bedside.press("Next")
    expect(bedside.page.get_by_role("alert")).to_have_text("“25:00” is not a time such as 07:30.")
    bedside.page.fill("[name=woke]", "7.30")
    bedside.press("All questions")
    expect(bedside.page.locator("[data-row=woke] [data-answer]")).to_have_text("07:30")
    bedside.until(lambda: study.answers_of(blank) == {"woke": "07:30"})


def test_the_library_says_what_it_takes(trial, coordinator, as_user):
    client = as_user(coordinator)
    assert "Write a time such as 07:30." in client.get(reverse("blank_form", args=["trial"])).text
    assert "The answer is a time such as 07:30." in client.get(trial.get_absolute_url()).text


def test_a_statistician_sees_it_since_it_is_not_private(answered, statistician, as_user, client):
    for url in answered.get_absolute_url(), reverse("history", args=[answered.pk, "woke"]):
        assert "07:30" in as_user(statistician).get(url).text
    bearer = {"Authorization": f"Bearer {tokens.create('Script', by=statistician)}"}
    assert client.get(f"/api/v1/forms/{answered.pk}", headers=bearer).json()["answers"]["woke"] == "07:30"


def test_every_export_holds_it(answered, tmp_path):
    assert exported("trial")[0]["woke"] == "07:30"
    assert table(formatted("long", "trial"))[0]["value"] == "07:30"
    workbook = pandas.read_excel(io.BytesIO(formatted("xlsx", "trial")), engine="calamine")
    assert workbook["woke"][0] == "07:30"
    for ending, read in ("sav", pandas.read_spss), ("dta", pandas.read_stata):
        (path := tmp_path / f"trial.{ending}").write_bytes(formatted(ending, "trial"))
        assert read(path)["woke"][0] == "07:30"
    bundle = zipfile.ZipFile(io.BytesIO(formatted("bundle", "trial")))
    assert any(b"07:30," in bundle.read(name) for name in bundle.namelist())


def test_it_is_imported_and_verified(trial, participant):
    content = f"participant,date,woke,slept\n{participant.number},2026-02-02,6:05,2\n".encode()
    AnswerImport(trial.instrument, content, Options()).run(by=study.OWNER)
    assert study.answers_of(InterviewSession.objects.get()) == {"woke": "06:05", "slept": 2}
    assert list(Verification()) == []
