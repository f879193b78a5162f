from tests.access.rule import Rule, of_session


def _of_completed(records):
    return [records.completed.pk]


_DECISION = Rule("coordinator", _of_completed, hidden_from="outsider")

_ONE_ANSWER = Rule(
    "interviewer coordinator", lambda records: [records.completed.pk, "q1"], hidden_from="outsider"
)

RULES = {
    "queue": Rule("coordinator outsider"),
    "sign": Rule("coordinator outsider"),
    "form": Rule("interviewer coordinator statistician", of_session, hidden_from="outsider"),
    "queries": Rule("interviewer coordinator outsider"),
    "query": _ONE_ANSWER,
    "correct_queried": _ONE_ANSWER,
    "return_form": _DECISION,
    "amend": _DECISION,
    "reopen": _DECISION,
    "void": _DECISION,
}
