"""A release changes a built-in definition."""

import shutil

import pytest
from django.template import Context, Template
from django.urls import reverse

from instruments import loading, wording
from qolsite.audit.models import AuditEvent
from qolsite.interviews import catalogue
from qolsite.interviews.models import Questionnaire
from qolsite.library import actions
from tests import study
from tests.library.uploading import hidden, words

URL = "/manage/instruments/clinical/update/"
SHIPPED = loading.load("clinical")
MMSE = SHIPPED.items["mmse"].text
FRENCH = 'instrument: clinical\nname: Français\nlanguage: fr\ntexts: {title: Mesures, mmse.text: "Score"}'


@pytest.fixture
def release(db, tmp_path, monkeypatch):
    folder = shutil.copytree(loading.DEFINITIONS, tmp_path / "definitions")
    monkeypatch.setattr(loading, "DEFINITIONS", folder)

    def install(old=MMSE, new=f"{MMSE}!"):
        path = folder / "clinical.yaml"
        path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
        loading.builtin.cache_clear()
        catalogue.install_built_ins()

    yield install
    loading.builtin.cache_clear()


def current():
    return Questionnaire.objects.get(pk="clinical")


def accept(client, page=None):
    return client.post(URL, {"seen": hidden(page or client.get(URL), "seen")}, follow=True)


def test_a_study_that_has_not_begun_takes_the_new_version(release):
    release()
    assert current().version.number == 2


def test_a_study_with_forms_stays_on_its_version_and_its_administrator_sees_that_one_waits(
    release, session, admin
):
    pages = [reverse("manage_instruments"), reverse("instrument_versions", args=["clinical"])]
    assert not any(URL in admin.get(page).text for page in pages)
    release()
    assert current().version_id == SHIPPED.hash
    assert all(URL in admin.get(page).text for page in pages)
    assert URL in Template("{% load releases %}{% new_versions %}").render(Context())


def test_an_administrator_is_shown_the_difference_and_unchanged_texts_keep_their_wording(release, admin):
    actions.load_wording("clinical", FRENCH, by=study.OWNER)
    release()
    assert (current().version.number, current().instrument.items["mmse"].text) == (1, "Score")
    page = admin.get(URL)
    assert "<ins>!</ins>" in page.text and "keeps 1 of its 2 texts" in words(page)
    assert "Version 2" in accept(admin, page).text
    now = current().instrument
    assert (now.title, now.language, now.items["mmse"].text) == ("Mesures", "fr", f"{MMSE}!")
    assert current().built_in and "No new version waits" in admin.get(URL).text
    assert AuditEvent.objects.filter(action="instrument.published", actor="admin").count() == 1


def test_only_the_version_that_was_shown_is_accepted(release, session, admin):
    release()
    page = admin.get(URL)
    release(f"{MMSE}!", f"{MMSE}?")
    assert "changed after" in accept(admin, page).text
    assert current().version.number == 1


def test_a_wording_follows_a_text_that_moved_and_leaves_one_that_changed():
    head = "id: a\ntitle: A\nsections:\n"
    first = "- {title: Sleep, items: [{id: q1, text: Naps, type: text}, {id: q2, text: Rest, type: text}]}\n"
    added = "- {title: Meals, items: [{id: q0, text: Soup, type: text}]}\n"
    texts = {"section.1.title": "Sommeil", "q1.lead": "Dites", "q2.text": "Repos", "q2.lead": "Dites"}
    old, new = loading.parse(head + first), loading.parse(head + added + first.replace("Rest", "Work"))
    assert wording.carried(texts, old, new) == {"section.2.title": "Sommeil", "q1.lead": "Dites"}
