from datetime import timedelta

import pytest
from django.core import serializers
from django.db.models import F
from django.test import Client
from django.urls import reverse

from qolsite.accounts import actions
from qolsite.accounts.models import WrongTries
from qolsite.audit.models import AuditEvent
from qolsite.review.forms import tick
from tests import study
from tests.accounts.sign_in import is_in, try_password
from tests.study import PASSWORD

NEW = "another few words here"


def guess(username, times=5):
    for _ in range(times):
        assert "is wrong" in try_password(username, "a mistyped secret").text


def test_five_wrong_passwords_lock_one_user_at_one_address(interviewer, coordinator):
    guess("Interviewer")
    assert "Wait 10 minutes" in try_password("interviewer").text
    assert try_password("coordinator").status_code == 302
    assert try_password("interviewer", client=Client(REMOTE_ADDR="127.0.0.2")).status_code == 302


def test_the_wait_counts_down_and_trying_does_not_prolong_it(interviewer):
    guess("interviewer")
    WrongTries.objects.update(until=F("until") - timedelta(minutes=9))
    assert "Wait 1 minute " in try_password("interviewer", "wrong again").text
    WrongTries.objects.update(until=F("until") - timedelta(minutes=1))
    guess("interviewer", 4)
    assert try_password("interviewer").status_code == 302
    guess("interviewer")


def test_an_unknown_username_is_treated_alike_and_nothing_typed_is_kept(db, caplog):
    guess("mysecretword")
    assert "Wait 10 minutes" in try_password("mysecretword").text
    kept = serializers.serialize("json", [*WrongTries.objects.all(), *AuditEvent.objects.all()]) + caplog.text
    assert "mysecretword" not in kept
    assert "mistyped" not in kept


def test_a_reset_by_an_administrator_unlocks(interviewer, administrator):
    guess("interviewer")
    actions.set_password(interviewer, NEW, by=administrator)
    assert try_password("interviewer", NEW).status_code == 302


def test_a_locked_out_signer_signs_nothing_and_stays_signed_in(
    participant, interviewer, coordinator, as_user
):
    form, client = study.completed(participant, interviewer), as_user(coordinator)
    form.refresh_from_db()
    url = reverse("sign", query={"form": tick(form)})
    for _ in range(5):
        assert "not your password" in client.post(url, {"password": "wrong"}).text
    assert "Wait 10 minutes" in client.post(url, {"password": PASSWORD}).text
    form.refresh_from_db()
    assert form.status == "completed"
    assert is_in(client)


def change(client, new, old=PASSWORD):
    return client.post(
        reverse("change_password"), {"old_password": old, "new_password1": new, "new_password2": new}
    )


def test_the_old_password_cannot_be_guessed_on_the_page_that_changes_it(interviewer, as_user):
    client = as_user(interviewer)
    for _ in range(5):
        change(client, NEW, old="wrong")
    assert "Wait 10 minutes" in change(client, NEW).text


@pytest.mark.parametrize(
    ("weak", "cause"),
    [
        ("tiny word", "too short"),
        ("password123", "too common"),
        ("83920174650", "entirely numeric"),
        ("interviewer1", "too similar"),
        (PASSWORD, "differs from the old"),
    ],
)
def test_a_weak_password_is_refused(weak, cause, interviewer, as_user):
    assert cause in change(as_user(interviewer), weak).text


def test_changing_ones_password_keeps_this_login_and_ends_the_others(interviewer, as_user):
    here, elsewhere = as_user(interviewer), as_user(interviewer)
    change(here, NEW)
    assert (is_in(here), is_in(elsewhere)) == (True, False)
    assert try_password("interviewer", NEW).status_code == 302
