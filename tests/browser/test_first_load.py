from playwright.sync_api import expect

from instruments.pages import interview_pages
from tests.benchmarks.first_load import LIMIT, first_load


def test_the_whole_nhvqol_arrives_in_at_most_100_kb(tablet, interviewer, session):
    bedside, received = first_load(tablet, interviewer, session)
    assert any(url.endswith("site.css") and size > 2_000 for url, size in received)
    assert sum(size for _, size in received) <= LIMIT == 100_000
    bedside.context.set_offline(True)
    last = interview_pages(session.instrument)[-1].id
    bedside.press("All questions")
    bedside.tap(f"[data-row={last}] > *")
    expect(bedside.page.locator(f"[data-item={last}]")).to_be_visible()
