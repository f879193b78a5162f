from tests.access.rule import ANYONE, SIGNED_IN, VISITORS, Rule, of_participant, of_session


def by_token(args=None):
    """Being signed in counts for nothing. tests/api/ has the rights of tokens."""
    return Rule("", args, otherwise=dict.fromkeys(VISITORS, 401))


RULES = {
    "api_reference": Rule(SIGNED_IN),
    "api:openapi": Rule(ANYONE),
    "api:unknown": Rule("", otherwise=dict.fromkeys(VISITORS, 404)),
    "api:forms": by_token(),
    "api:form": by_token(of_session),
    "api:participants": by_token(),
    "api:participant": by_token(of_participant),
    "api:instruments": by_token(),
    "api:instrument": by_token(lambda records: ["nhvqol"]),
    "api:sites": by_token(),
    "api:visits": by_token(),
}
