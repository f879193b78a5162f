"""Reading notes when a login or a token was last used. That must not wait for an import."""

import pytest
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.db import transaction

from qolsite.accounts import idle, tokens
from tests.api.test_tokens import SITES
from tests.tablet_client import TabletClient


@pytest.mark.parametrize("path", ["/", SITES])
def test_reading_goes_on_during_an_import_when_the_last_use_is_due_to_be_noted(path, server, coordinator):
    reader = TabletClient(server.port, coordinator)
    secret = tokens.create("Script", by=coordinator)
    reader.headers |= {"Accept": "text/html", "Authorization": f"Bearer {secret}"}
    login = SessionStore(Session.objects.get().pk)
    login[idle.KEY] -= 120
    login.save()
    with transaction.atomic():
        assert reader.request(path)[0] == 200
