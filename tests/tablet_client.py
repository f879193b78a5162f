"""A tablet's side of the sync protocol, over HTTP on loopback, without a browser."""

import http.client
import json
import uuid

from django.test import Client

from qolsite.interviews.storage import to_json

CSRF = "a" * 32


def change(kind, **details):
    return {"id": str(uuid.uuid4()), "kind": kind, **details}


def tap(item, new, old=None):
    return change("answer", item=item, new=to_json(new), old=to_json(old))


def about(session, answers=None):
    """What a tablet says of a form with each request. `answers` are those already acknowledged."""
    visit = session.visit
    return {
        "participant_key": str(session.participant.key),
        "number": session.participant.number,
        "visit_key": visit and str(visit.key),
        "visit_name": visit and visit.name,
        "version": session.version_id,
        "wording": session.wording_id,
        "date": session.date.isoformat(),
        "answers": {item: to_json(answer) for item, answer in (answers or {}).items()},
        "notes": {},
    }


class TabletClient:
    def __init__(self, port, user):
        signed_in = Client()
        signed_in.force_login(user)
        self.user = user
        self.headers = {
            "Cookie": f"sessionid={signed_in.cookies['sessionid'].value}; csrftoken={CSRF}",
            "X-CSRFToken": CSRF,
            "Content-Type": "application/json",
        }
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)

    def request(self, path, body=None):
        """The status and the body."""
        try:
            self.connection.request("GET" if body is None else "POST", path, body, self.headers)
            response = self.connection.getresponse()
            return response.status, response.read()
        except (OSError, http.client.HTTPException):
            self.connection.close()
            raise

    def envelope(self, form, changes, about=None):
        head = {"format": 1, "request": "r", "user": str(self.user.key), "form": str(form), "sent_at": 0}
        return json.dumps(head | {"changes": changes} | ({"about": about} if about else {})).encode()

    def is_acknowledged(self, form, changes, about=None):
        try:
            status, body = self.request("/sync/", self.envelope(form, changes, about))
        except (OSError, http.client.HTTPException):
            return False
        return status == 200 and json.loads(body)["qolsite"] == "saved"
