LONGEST_REASON = 1000


class Refusal(Exception):
    """An action that the data or its state does not allow. Nothing changed; the message is for the user."""


def storable(reason: str) -> str:
    """A reason or a message without surrounding space, if either database can keep it."""
    if "\0" in reason:
        raise Refusal("The text has a null character in it, which cannot be kept. Type it again.")
    # A browser counts a line break as one character, and sends it as two.
    if len(reason.strip().replace("\r\n", "\n")) > LONGEST_REASON:
        raise Refusal(f"The text is too long. Use at most {LONGEST_REASON} characters.")
    return reason.strip()


def required(text: str, message: str) -> str:
    """The text as `storable` gives it, which must leave something."""
    if not text.strip():
        raise Refusal(message)
    return storable(text)
