import re

from qolsite.participants.models import Participant


def test_a_form_shows_the_home_and_the_clock_of_where_it_was_given(
    approved, other_site, statistician, as_user
):
    approved.signatures.update(signed_at="2026-02-04T03:30Z")
    Participant.objects.update(site=other_site)
    page = as_user(statistician).get(approved.get_absolute_url()).text
    assert re.search(r"<dd>\s*Maple Court\s*</dd>", page)
    assert "3 Feb 2026, 21:30 CST" in page
