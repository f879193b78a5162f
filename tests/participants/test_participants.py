import pytest
from django.urls import reverse

from qolsite.audit.models import AuditEvent
from qolsite.participants.models import Participant
from tests import study


def test_enrolling_keeps_the_number_as_text_and_the_name_out_of_the_trail(site, interviewer, as_user):
    data = {"number": "000123", "site": site.pk, "name": "Testname Secret", "room": "Room-7"}
    as_user(interviewer).post(reverse("enrol"), data)
    enrolled = Participant.objects.get()
    assert (enrolled.number, enrolled.enrolled_on) == ("000123", site.today())
    trail = str(list(AuditEvent.objects.values()))
    assert "000123" in trail
    assert "Secret" not in trail
    assert "Room-7" not in trail


def test_a_duplicate_number_is_refused_with_a_link_to_the_record(participant, interviewer, as_user):
    response = as_user(interviewer).post(
        reverse("enrol"), {"number": " 001017 ", "site": participant.site_id}
    )
    assert f'<a href="/participants/{participant.pk}/">Open the record of 001017</a>' in response.text
    assert Participant.objects.count() == 1


def test_a_duplicate_at_another_site_is_refused_without_a_link(participant, outsider, other_site, as_user):
    response = as_user(outsider).post(reverse("enrol"), {"number": "001017", "site": other_site.pk})
    assert "in use at another site" in response.text
    assert participant.get_absolute_url() not in response.text


def test_nobody_enrols_at_another_site(interviewer, other_site, as_user):
    as_user(interviewer).post(reverse("enrol"), {"number": "1", "site": other_site.pk})
    assert not Participant.objects.exists()


@pytest.mark.parametrize(
    ("bad", "message"),
    [({"birth_year": 38}, "Give a year from 1900"), ({"consent_date": "2999-01-01"}, "in the future")],
)
def test_an_impossible_detail_is_refused(site, interviewer, as_user, bad, message):
    assert message in as_user(interviewer).post(reverse("enrol"), {"number": "1", "site": site.pk} | bad).text


@pytest.mark.parametrize("words", ["2044", "ELODIE", "élo test", "9c"])
def test_search_finds_by_number_name_or_room(participant, interviewer, as_user, words):
    study.enrol(participant.site, "002044", name="Élodie Test", room="9C")
    page = as_user(interviewer).post(reverse("participants"), {"q": words}).context["page"]
    assert [row.number for row in page] == ["002044"]


def test_a_statistician_cannot_learn_a_name_by_searching(participant, statistician, as_user):
    client = as_user(statistician)
    assert list(client.post(reverse("participants"), {"q": "Testname"}).context["page"]) == []
    assert list(client.post(reverse("participants"), {"q": "1017"}).context["page"]) == [participant]


def test_an_old_edit_page_does_not_undo_a_colleagues_edit(participant, interviewer, as_user):
    client, url = as_user(interviewer), reverse("participant_edit", args=[participant.pk])
    shown = {field.name: field.value() or "" for field in client.get(url).context["form"]}
    Participant.objects.update(group="control")
    client.post(url, shown | {f"initial-{name}": value for name, value in shown.items()} | {"room": "3"})
    participant.refresh_from_db()
    assert (participant.room, participant.group) == ("3", "control")
