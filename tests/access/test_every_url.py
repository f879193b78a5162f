import importlib
import pkgutil
from types import SimpleNamespace

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from qolsite.audit.models import AuditEvent
from qolsite.interviews.recording import Change, record
from tests import access, study
from tests.access.rule import OK, SIGN_IN, VISITORS

RULES = {}
for module in pkgutil.iter_modules(access.__path__):
    if not module.name.startswith("test_"):
        RULES |= getattr(importlib.import_module(f"tests.access.{module.name}"), "RULES", {})

PRIVATE = ["Testname Private", "Room-12B", "A private note", "The resident was tired"]


def url_names(patterns, namespace=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            inner = f"{pattern.namespace}:" if pattern.namespace else ""
            yield from url_names(pattern.url_patterns, namespace + inner)
        else:
            yield namespace + (pattern.name or f"unnamed {pattern.pattern}")


@pytest.fixture
def records(site, participant, interviewer, coordinator, statistician, administrator, outsider):
    session = study.start(participant, interviewer, answers={"q1": 5})
    record(session, [Change("q1", "A private note", is_note=True)], by=interviewer)
    completed = study.completed(participant, interviewer, answers={"q1": 7})
    return SimpleNamespace(**locals())


def outcome(response):
    if response.status_code == 302 and response.url.startswith("/accounts/login/?next="):
        return SIGN_IN
    # A form that is posted empty may well be refused, but by the page's own rules.
    return OK if response.status_code in (200, 302, 400, 405, 409) else response.status_code


def test_every_url_has_a_stated_rule():
    assert sorted(url_names(get_resolver().url_patterns)) == sorted(RULES)


@pytest.mark.slow
@pytest.mark.parametrize("name", RULES)
def test_each_url_lets_in_only_those_whom_its_rule_names(name, records, as_user):
    rule = RULES[name]
    url = reverse(name, args=rule.args(records) if rule.args else None)
    for visitor in VISITORS:
        client = Client() if visitor == "nobody" else as_user(getattr(records, visitor))
        for method in ["post"] if rule.post_only else ["get", "post"]:
            with transaction.atomic():
                events = AuditEvent.objects.count()
                response = getattr(client, method)(url)
                body = response.getvalue().decode(errors="replace")
                expected = rule.expects(visitor)
                if method == "get":
                    assert response.status_code != 405, "state post_only"
                if response.status_code != 405:
                    assert outcome(response) == expected, (visitor, method)
                if expected != OK:
                    assert AuditEvent.objects.count() == events, (visitor, method)
                if visitor not in ("interviewer", "coordinator"):
                    assert [text for text in PRIVATE if text in body] == [], (visitor, method)
                transaction.set_rollback(True)
