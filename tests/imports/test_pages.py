import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from qolsite.imports import forms
from qolsite.interviews.models import InterviewSession
from qolsite.participants.models import Participant

LIST = "participant,site,name,shoe\n7,Maple Court,<b>Testnamé</b>,38\n".encode("cp1252")


@pytest.fixture
def post(as_user, coordinator):
    client = as_user(coordinator)

    def send(page, content=None, **fields):
        file = {"file": SimpleUploadedFile("list.csv", content)} if content else {}
        return client.post(reverse(page), file | fields)

    return send


def confirming(preview):
    return {"ticket": preview.context["ticket"], "confirm": preview.context["seen"]}


def test_a_list_is_previewed_and_then_imported_once(post):
    preview = post("import_participants", LIST)
    for words in ("&lt;b&gt;Testnamé", "as cp1252", "Ignored columns: shoe", "Import 1 participant"):
        assert words in preview.text
    assert "--encoding" not in preview.text and not Participant.objects.exists()
    for _ in range(2):
        assert post("import_participants", **confirming(preview)).status_code == 302
    assert Participant.objects.get().name == "<b>Testnamé</b>"


def test_a_field_changed_after_the_preview_gives_a_new_preview(post):
    again = post("import_participants", **confirming(post("import_participants", LIST)), encoding="cp1250")
    assert "this is a new preview" in again.text and not Participant.objects.exists()


def test_a_file_too_large_for_the_page_is_chosen_again(post, monkeypatch):
    monkeypatch.setattr(forms, "LONGEST_TICKET", 10)
    preview = post("import_participants", LIST)
    assert "Choose it again" in preview.text
    assert "Choose a file." in post("import_participants", **confirming(preview)).text
    post("import_participants", LIST, **confirming(preview))
    assert Participant.objects.count() == 1


def test_the_page_asks_for_the_order_of_dates_and_for_missing_values(post, participant):
    asked = post("import_answers", b"participant,date,q8a\n001017,03/02/2026,99\n", instrument="nhvqol")
    assert "“Order of dates”" in asked.text and "“Missing values”" in asked.text
    assert "--date" not in asked.text and 'name="confirm"' not in asked.text
    fields = {"instrument": "nhvqol", "date_order": "mdy", "missing_values": "99"}
    preview = post("import_answers", ticket=asked.context["ticket"], **fields)
    post("import_answers", **confirming(preview), **fields)
    assert str(InterviewSession.objects.get().date) == "2026-03-02"


def test_a_long_list_of_problems_can_be_downloaded(post):
    content = b"participant,site\n" + b"".join(b"%d,=Elm\n" % n for n in range(60))
    page = post("import_participants", content)
    assert "Download all 60 problems" in page.text
    lines = post("import_participants", ticket=page.context["ticket"], problems="all").getvalue().splitlines()
    assert len(lines) == 61 and lines[-1].startswith(b"61,site,")


def test_a_file_that_is_no_table_is_refused(post):
    assert "not a CSV" in post("import_participants", b"%PDF-1.4").text


def test_each_template_is_read_with_no_column_ignored(post, as_user, coordinator):
    for template, page in [
        (reverse("participants_template"), "import_participants"),
        (reverse("answers_template", args=["nhvqol"]), "import_answers"),
    ]:
        content = as_user(coordinator).get(template).getvalue()
        assert "No column is ignored" in post(page, content, instrument="nhvqol").text
