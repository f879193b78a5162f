import pytest
from django.urls import reverse

from qolsite.accounts import actions
from qolsite.accounts.models import User
from tests.access.test_every_url import PRIVATE, RULES, records  # noqa: F401

USERS = ("interviewer", "coordinator", "statistician", "outsider", "administrator")
STATUSES = {
    "api:forms": (403, 200, 200, 200, 403),
    "api:form": (200, 200, 200, 404, 403),
    "api:participants": (200, 200, 200, 200, 403),
    "api:participant": (200, 200, 200, 404, 403),
    "api:instruments": (200,) * 5,
    "api:instrument": (200,) * 5,
    "api:sites": (200,) * 5,
    "api:visits": (200,) * 5,
    "api:openapi": (200,) * 5,
    "api:unknown": (404,) * 5,
}


@pytest.fixture
def calls(records):  # noqa: F811
    urls = {
        name: reverse(name, args=rule.args(records) if rule.args else None)
        for name, rule in RULES.items()
        if name.startswith("api:")
    }
    urls["api:forms"] += "?instrument=nhvqol&status=all"
    return urls


def test_a_token_has_its_users_rights_and_never_gets_private_text(calls, records, script_of):  # noqa: F811
    # An administrator can hold a token only from a role that they have since lost.
    records.administrator.roles = ["statistician"]
    scripts = {user: script_of(getattr(records, user)) for user in USERS}
    found = {}
    for name, url in calls.items():
        responses = {user: script.get(url) for user, script in scripts.items()}
        found[name] = tuple(response.status_code for response in responses.values())
        for response in responses.values():
            assert [text for text in PRIVATE if text in str(response.json())] == []
        assert "001017" not in responses["outsider"].text
        assert "Maple Court" not in responses["outsider"].text
    assert found == STATUSES


def test_nothing_but_get_is_answered(calls, coordinator, script_of):
    script = script_of(coordinator)
    for url in calls.values():
        for method in ("POST", "PUT", "PATCH", "DELETE", "OPTIONS"):
            response = script.generic(method, url)
            assert (response.status_code, response["Allow"]) == (405, "GET")
            assert "only reads" in response.json()["detail"]


def test_rights_are_those_at_the_time_of_the_call(calls, coordinator, administrator, other_site, script_of):
    script = script_of(coordinator)
    assert [script.get(calls[name]).status_code for name in ("api:forms", "api:form")] == [200, 200]
    coordinator.roles = ["interviewer"]
    actions.save_user(coordinator, sites=[other_site], by=administrator)
    assert [script.get(calls[name]).status_code for name in ("api:forms", "api:form")] == [403, 404]
    User.objects.filter(pk=coordinator.pk).update(is_active=False)
    assert script.get(calls["api:sites"]).status_code == 401


@pytest.mark.parametrize("url", ["forms?instrument=nhvqol&", "participants?"])
def test_another_site_looks_like_one_that_does_not_exist(url, site, outsider, script_of):
    script = script_of(outsider)
    other, unknown = (script.get(f"/api/v1/{url}site={name}") for name in (site.name, "Nowhere"))
    assert (other.status_code, other.json()) == (404, unknown.json())


def test_a_statistician_who_also_interviews_reads_every_site(site, other_site, interviewer, script_of):
    script = script_of(interviewer)
    User.objects.filter(pk=interviewer.pk).update(roles=["interviewer", "statistician"])
    assert [row["name"] for row in script.get("/api/v1/sites").json()["results"]] == [
        site.name,
        other_site.name,
    ]
