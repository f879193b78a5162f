"""Twins are numbers or names that a person reads as one and a computer as two, such as É03 and é03."""

import re
import unicodedata

# Unicode gives these no shape, though it files them as letters or marks.
_SHAPELESS = re.compile(
    r"[\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180f\u3164\ufe00-\ufe0f\uffa0\U000e0100-\U000e01ef]"
)
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_JOINERS = "\u200c\u200d"


def _visible(text: str, keep: str = "") -> str:
    kept = (c for c in text if c in keep or c.isspace() or unicodedata.category(c) not in ("Cc", "Cf"))
    return " ".join(_SHAPELESS.sub("", "".join(kept)).split())


def plain(text: str) -> str:
    """The text as it is stored: no invisible characters, single ordinary spaces, no full-width letters.

    Case is kept. So is a joiner inside a word that is not ASCII, since Persian and Hindi spell with them.
    """
    text = text.translate(_FULL_WIDTH)
    bare = _visible(text)
    return (
        bare
        if bare.isascii()
        else unicodedata.normalize("NFC", _visible(text, _JOINERS).strip(f"{_JOINERS} "))
    )


def twin_key(text: str) -> str:
    """Equal for twins. It ignores case, width, spacing, invisible characters and the script of digits.

    An accent or a leading zero makes a difference. The key is its own key.
    Keys are stored, so a change to this rule needs a migration that makes them again.
    """
    if text.isascii() and text.isprintable():
        return " ".join(text.lower().split())
    folded = unicodedata.normalize("NFKC", unicodedata.normalize("NFKD", _visible(text)).casefold())
    return " ".join("".join(str(unicodedata.decimal(c, c)) for c in folded).split())
