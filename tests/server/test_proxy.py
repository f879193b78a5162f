import pytest
from django.http import HttpResponse

from qolsite.server.proxy import ForwardedAddress


@pytest.mark.parametrize(
    ("header", "address"),
    [
        ("192.0.2.7", "192.0.2.7"),
        ("198.51.100.1, 2001:db8::7", "2001:db8::7"),
        ("192.0.2.7, unknown", "127.0.0.1"),
        ("", "127.0.0.1"),
    ],
)
def test_behind_a_proxy_the_address_is_the_last_that_was_forwarded(rf, header, address):
    show = ForwardedAddress(lambda request: HttpResponse(request.META["REMOTE_ADDR"]))
    assert show(rf.get("/", headers={"X-Forwarded-For": header})).text == address


def test_without_a_proxy_its_headers_are_not_believed(client, db):
    headers = {"X-Forwarded-For": "192.0.2.7", "X-Forwarded-Proto": "https"}
    request = client.get("/healthz", headers=headers).wsgi_request
    assert (request.META["REMOTE_ADDR"], request.is_secure()) == ("127.0.0.1", False)
