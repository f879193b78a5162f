"""Headers, logs, sizes and error pages."""

import http.client
import logging

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection
from django.http import StreamingHttpResponse
from django.templatetags.static import static
from django.test import Client
from django.urls import reverse

from qolsite.base.logs import DownloadFailed, LogFailedDownloads
from tests import study
from tests.access.test_every_url import RULES, records  # noqa: F401


@pytest.mark.slow
def test_every_response_has_the_policy_and_no_page_may_be_stored(records, site, as_user):  # noqa: F811
    everyone = study.make_user("everyone", "coordinator statistician administrator", site)
    urls = [reverse(name, args=rule.args(records) if rule.args else None) for name, rule in RULES.items()]
    client, storable = as_user(everyone), []
    for url in [*urls, "/no-such-page/", static("base/site.css")]:
        response = client.get(url)
        response.getvalue()
        assert "default-src 'none'" in response["Content-Security-Policy"], url
        assert "unsafe" not in response["Content-Security-Policy"]
        if "no-store" not in response["Cache-Control"]:
            storable.append(url)
    assert storable == ["/service-worker.js", static("base/site.css")]


def database_down(*query):
    raise OperationalError("DETAIL: Key (name)=(Testname Private)")


@pytest.fixture
def log(caplog):
    """What the product's own handler would write."""
    django = logging.getLogger("django")
    caplog.handler.setFormatter(django.handlers[0].formatter)
    caplog.handler.setLevel(django.handlers[0].level)
    django.addHandler(caplog.handler)
    yield caplog
    django.removeHandler(caplog.handler)


def test_a_failure_is_logged_with_its_type_route_and_frames_and_no_value(db, log):
    with connection.execute_wrapper(database_down):
        response = Client(raise_request_exception=False).get("/setup/the-token/?name=Private")
    assert (response.status_code, "Something went wrong" in response.text) == (500, True)
    for wanted in ("500 GET /setup/<slug:token>/", "OperationalError", "in setup"):
        assert wanted in log.text
    assert "Private" not in log.text
    assert "the-token" not in log.text


def test_a_download_that_fails_midway_gives_the_web_server_no_value(rf, log):
    response = LogFailedDownloads(lambda request: StreamingHttpResponse(map(database_down, [1])))(rf.get("/"))
    with pytest.raises(DownloadFailed) as failure:
        response.getvalue()
    assert failure.value.__suppress_context__
    assert "OperationalError" in log.text
    assert "Private" not in log.text


def test_the_error_pages_need_no_database(interviewer):
    client = Client(enforce_csrf_checks=True)
    client.force_login(interviewer)
    with connection.execute_wrapper(database_down):
        pages = {
            "could not use this request": client.get("/", headers={"Host": "bad host"}),
            "out of date": client.post(reverse("enrol")),
            "Page not found": client.get("/no-such-page/"),
        }
    assert [page.status_code for words, page in pages.items() if words in page.text] == [400, 403, 404]


def test_only_those_who_may_import_can_send_a_large_file(interviewer, coordinator, as_user):
    def send(client, name):
        return client.post(reverse(name), {"file": SimpleUploadedFile("a.csv", b"\0" * 4_100_000)})

    assert send(as_user(coordinator), "import_participants").status_code == 200
    assert send(as_user(coordinator), "enrol").status_code == 413
    assert send(as_user(interviewer), "import_participants").status_code == 413
    assert send(Client(), "import_participants").status_code == 413
    assert "The limit here is 4 MB" in send(Client(), "login").text


@pytest.mark.parametrize(("padding", "status"), [(10, 302), (4_000_000, 413)])
def test_a_body_of_no_stated_length_is_read_up_to_the_limit(padding, status, server, interviewer):
    token, link = "a" * 32, http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)
    fields = f"csrfmiddlewaretoken={token}&username=interviewer&password={study.PASSWORD}&more="
    headers = {"Content-Type": "application/x-www-form-urlencoded", "Cookie": f"csrftoken={token}"}
    link.request("POST", reverse("login"), iter([fields.encode(), b"x" * padding]), headers)
    assert link.getresponse().status == status
    link.close()
