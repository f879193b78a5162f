import pytest
from django.test import Client

from qolsite.accounts import tokens


@pytest.fixture
def script_of():
    """A client with a new token of that user, and no cookie."""

    def client(user):
        secret = tokens.create(f"Script {user.api_tokens.count()}", by=user)
        return Client(headers={"Authorization": f"Bearer {secret}"}, enforce_csrf_checks=True)

    return client
