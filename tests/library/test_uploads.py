import pytest
from django.urls import reverse

from qolsite.audit.models import AuditEvent
from qolsite.interviews import catalogue
from qolsite.interviews.models import InstrumentVersion, InterviewSession, Questionnaire
from tests import study
from tests.exports.exported import table
from tests.interviews.wizard.test_wizard import Wizard
from tests.library.uploading import NAPS, confirm, publish, send, words

pytestmark = pytest.mark.slow


def test_an_uploaded_questionnaire_is_interviewed_and_exported_at_once(
    naps, participant, coordinator, as_user
):
    client = as_user(coordinator)
    client.post(reverse("start", args=[participant.pk]), {"instrument": "naps", "mode": "interview"})
    wizard = Wizard(client, InterviewSession.objects.get()).open()
    assert wizard.press(n1="2").shows("n1b")
    wizard.press(n1="2", n1b="1").press(n2="1").press("finish")
    (row,) = table(client.post("/export/", {"instrument": "naps", "missing": "codes"}).getvalue())
    assert [row[name] for name in ("status", "n1", "n1b", "n2")] == ["completed", "2", "1", "1"]
    assert float(row["alert"]) == 75


def test_a_preview_stores_nothing_and_a_double_press_publishes_once(admin):
    preview = send(admin, NAPS)
    assert "Ask only if the answer to 1 is 2 or 3." in words(preview)
    assert not InstrumentVersion.objects.filter(instrument_id="naps").exists()
    assert confirm(admin, preview).status_code == confirm(admin, preview).status_code == 200
    assert AuditEvent.objects.filter(action="instrument.published", actor="admin").count() == 1
    assert admin.get(reverse("definition_file", args=["naps", 1])).getvalue() == NAPS.encode()


def test_a_preview_that_another_upload_overtook_is_refused(naps, admin):
    preview = send(admin, NAPS.replace("doze", "drift off"))
    publish(admin, NAPS.replace("doze", "nod off"))
    assert "changed after the preview" in confirm(admin, preview).text
    assert Questionnaire.objects.get(pk="naps").instrument.items["n2"].text == "Do you nod off?"


def test_every_error_is_listed_with_its_line(admin):
    page = words(send(admin, NAPS.replace("text: Do you doze", "txet: Do you doze").replace("[n2]", "[n7]")))
    assert "Line 13: unknown key 'txet'" in page and "Line 18:" in page


_ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(9))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("#" * 3_000_000, "larger than the limit of 1 MB"),
        (_ALIASES, "YAML aliases expand the file"),
        ("a: " + "[" * 100 + "]" * 100, "nested too deeply"),
        (b"id: caf\xe9", "save the file as UTF-8"),
        ("", "file is empty"),
    ],
    ids=["large", "aliases", "deep", "encoding", "empty"],
)
@pytest.mark.parametrize("page", [["definition_upload"], ["wording_upload", "nhvqol"]])
def test_an_unreadable_file_gets_a_clear_message(admin, page, content, message):
    assert message in words(send(admin, content, *page))


def test_a_definition_may_include_a_built_in_and_one_of_the_studys_own(naps, admin):
    publish(admin, "id: both\ntitle: Both\nsections:\n- include: nhvqol\n- {include: naps, number_prefix: N}")
    assert {"q1", "n1b"} <= set(Questionnaire.objects.get(pk="both").instrument.items)


def test_a_form_corrected_after_its_definition_changed_stays_in_its_version(
    naps, admin, participant, coordinator, as_user
):
    old = study.completed(participant, coordinator, "naps", {"n1": 1, "n2": 1})
    versions = publish(admin, NAPS.replace("doze", "snore").replace("2: 40", "2: 10"))
    assert "corrects the key" not in versions.text
    assert [(v.number, begun) for v, begun, _ in versions.context["rows"]] == [(2, 0), (1, 1)]
    assert "Do you doze?" in as_user(coordinator).get(reverse("correct", args=[old.pk, "n2"])).text
    study.answer(old, coordinator, "Misheard", n2=2)
    assert study.scores_of(old)["dozing"] == 40
    assert study.scores_of(study.start(participant, coordinator, "naps", {"n2": 2}))["dozing"] == 10


@pytest.mark.parametrize("name", ["dozing", "dozing_n"])
def test_a_scales_column_cannot_become_an_item_once_it_has_forms(naps, admin, participant, interviewer, name):
    changed = NAPS.replace("id: dozing", "id: sleepy").replace("id: n1b,", f"id: {name}, number: 1b,")
    assert "This is a preview" in send(admin, changed).text
    study.start(participant, interviewer, "naps")
    assert f"{name} would be an item in one version and a scale in another" in words(send(admin, changed))


def test_an_uploaded_version_of_a_built_in_survives_the_next_start(admin):
    publish(admin, NAPS.replace("id: naps", "id: nhvqol"))
    catalogue.install_built_ins()
    assert Questionnaire.objects.get(pk="nhvqol").instrument.title == "Naps"


def test_only_the_chosen_instruments_are_offered(naps, admin, participant, interviewer, as_user):
    admin.post(reverse("manage_instruments"), {"in_use": ["naps"]})
    page = as_user(interviewer).get(reverse("start", args=[participant.pk])).text
    assert 'value="naps"' in page and 'value="nhvqol"' not in page
    changes = AuditEvent.objects.get(action="instruments.chosen").changes
    assert {"field": "nhvqol", "old": True, "new": False} in changes
