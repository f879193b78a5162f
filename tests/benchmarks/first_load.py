"""The bytes that a tablet with an empty cache receives before it can ask the whole NHVQoL."""

from tests.benchmarks.frame import Figure
from tests.benchmarks.frame.bedside import bedside

LIMIT = 100_000


def first_load(tablet, user, session):
    """A tablet with the form open, and the bytes of each response, headers included."""
    signing_in = tablet(user)
    # The service worker's copy for offline use comes later, and the form does not wait for it.
    empty = tablet(storage_state={"cookies": signing_in.context.cookies()}, service_workers="block")
    signing_in.context.close()
    requests = []
    empty.context.on("request", lambda request: requests.append(request))
    empty.open(session)
    empty.page.wait_for_load_state("networkidle")
    sizes = [(request.url, request.sizes()) for request in requests]
    return empty, [(url, size["responseHeadersSize"] + size["responseBodySize"]) for url, size in sizes]


def run():
    with bedside() as (tablet, interviewer, session):
        _, received = first_load(tablet, interviewer, session)
    yield Figure("first_load_kb", sum(size for _, size in received) / 1000, LIMIT / 1000)
