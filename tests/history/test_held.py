from uuid import uuid4

from qolsite.interviews.held.actions import set_aside
from qolsite.interviews.models import UnplacedForm
from tests.interviews.sync.test_sync import send, tap  # noqa: F401

# ruff: noqa: F811


def test_a_homes_coordinators_read_what_became_of_a_held_form(
    send, coordinator, outsider, administrator, as_user
):
    def deeds(user):
        return [told.deed for told in as_user(user).get("/audit/", {"kind": "forms"}).context["events"]]

    send(uuid4(), tap("q1", 3))
    form = UnplacedForm.objects.get()
    set_aside(form, by=coordinator, reason="A practice run", revision=form.revision)
    assert deeds(coordinator) == [
        f"set aside unplaced form {form.pk} of an unknown resident",
        f"sent unplaced form {form.pk} of an unknown resident",
    ]
    assert deeds(outsider) == deeds(administrator) == []
