class Refusal(Exception):
    """An action that the data or its state does not allow. Nothing changed; the message is for the user."""


def required(text: str, message: str) -> str:
    """The text without surrounding space, which must leave something."""
    if not text.strip():
        raise Refusal(message)
    return text.strip()
