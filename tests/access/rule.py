"""How to state who may open a URL. Each app's rules are a `RULES` dict in a module of this package."""

from dataclasses import dataclass, field

VISITORS = ("nobody", "interviewer", "coordinator", "statistician", "administrator", "outsider")
"""The outsider is a coordinator at another site."""

SIGN_IN = "sent to sign in"
OK = "let in"


@dataclass
class Rule:
    allowed: str
    """The visitors who are let in. Nobody is sent to sign in, and the others get 403 unless stated."""
    args: object = None
    """Gives the URL's arguments from the test's records."""
    hidden_from: str = ""
    """The visitors who get 404."""
    post_only: bool = False
    otherwise: dict = field(default_factory=dict)
    """Any other status, by visitor."""

    def expects(self, visitor):
        if visitor in self.otherwise:
            return self.otherwise[visitor]
        if visitor in self.allowed.split():
            return OK
        return SIGN_IN if visitor == "nobody" else 404 if visitor in self.hidden_from.split() else 403


ANYONE = " ".join(VISITORS)
SIGNED_IN = " ".join(VISITORS[1:])


def of_session(records):
    return [records.session.pk]


def of_participant(records):
    return [records.participant.pk]
