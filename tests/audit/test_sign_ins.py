from qolsite.audit.models import AuditEvent
from qolsite.review.forms import tick
from tests import study


def recorded():
    return list(
        AuditEvent.objects.filter(action__startswith="login.").order_by("id").values_list("actor", "action")
    )


def test_failing_signing_in_and_signing_out_are_recorded(client, interviewer):
    client.post("/accounts/login/", {"username": "Interviewer", "password": "wrong"})
    client.post("/accounts/login/", {"username": "interviewer", "password": study.PASSWORD})
    client.post("/accounts/logout/")
    client.post("/accounts/logout/")
    assert recorded() == [("interviewer", f"login.{end}") for end in ("failed", "started", "ended")]


def test_an_unknown_username_is_not_kept(client, db):
    client.post("/accounts/login/", {"username": "mistyped-secret", "password": "x"})
    assert recorded() == [("unknown user", "login.failed")]
    assert "mistyped" not in str(list(AuditEvent.objects.values()))


def test_a_wrong_password_at_signing_is_told_apart(participant, interviewer, coordinator, as_user):
    ticked = tick(study.completed(participant, interviewer))
    as_user(coordinator).post(f"/review/sign/?form={ticked}", {"form": ticked, "password": "wrong"})
    assert recorded()[-1] == ("coordinator", "login.password_refused")
