"""An id too large for the database is an id that nothing has."""

import re

import pytest
from django.db import transaction
from django.urls import reverse

from tests import study
from tests.access.test_every_url import RULES, records  # noqa: F401

pytestmark = pytest.mark.slow

VAST = "9" * 30


def test_a_vast_site_on_edit_user_gets_a_message(interviewer, administrator, as_user):
    data = {"username": "interviewer", "full_name": "I", "roles": ["coordinator"], "sites": [VAST]}
    response = as_user(administrator).post(reverse("user_edit", args=[interviewer.pk]), data)
    assert "is not one of the available choices" in response.text


def test_no_field_or_address_fails_on_a_vast_number(records, as_user):  # noqa: F811
    client = as_user(study.make_user("everyone", "coordinator statistician administrator", records.site))
    client.raise_request_exception = False
    failed = []
    for name, rule in RULES.items():
        if name == "logout":
            continue
        args = rule.args(records) if rule.args else []
        url = reverse(name, args=args)
        page = client.get(url).getvalue().decode(errors="replace")
        fields = dict.fromkeys([*re.findall(r'<(?:input|select)[^>]* name="(\w+)"', page), "page"], VAST)
        vast_url = reverse(name, args=[VAST if isinstance(arg, int) else arg for arg in args])
        for address in {url, vast_url}:
            for method in (client.get, client.post):
                with transaction.atomic():
                    if method(address, fields).status_code == 500:
                        failed.append((method.__name__, address))
                    transaction.set_rollback(True)
    assert failed == []
