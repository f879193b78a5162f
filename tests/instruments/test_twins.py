import pytest
from hypothesis import given
from hypothesis import strategies as st

from instruments.twins import plain, twin_key


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("É03", "é03"),
        ("É03", "E\u030103"),
        ("7003", "70\u200b03"),
        ("7003", "\ufeff7003\u200e"),
        ("7003", "70\u200d03\ufe0f"),
        ("7001", "\uff17\uff10\uff10\uff11"),
        ("75", "\u0667\u0665"),
        ("A 01", "A\u00a001"),
        ("A 01", " a \t 01 "),
        ("Straße", "STRASSE"),
    ],
)
def test_twins_have_one_key(one, other):
    assert twin_key(one) == twin_key(other)


@pytest.mark.parametrize(("one", "other"), [("É03", "E03"), ("007", "7"), ("A 01", "A01"), ("A-1", "A1")])
def test_a_difference_that_can_be_seen_is_kept(one, other):
    assert twin_key(one) != twin_key(other)


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        (" A\u00a0 01\u200b", "A 01"),
        ("\uff21\uff17", "A7"),
        ("E\u0301-Nº²", "É-Nº²"),
        ("70\u200d03", "7003"),
        ("خانه\u200cها", "خانه\u200cها"),
        ("\u200b\u200c", ""),
    ],
)
def test_text_is_stored_as_it_looks(typed, stored):
    assert plain(typed) == stored


@given(st.text())
@pytest.mark.slow
def test_cleaning_keeps_the_key_and_a_key_is_its_own_key(text):
    assert twin_key(plain(text)) == twin_key(twin_key(text)) == twin_key(text)
