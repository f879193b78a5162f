from tests.access.rule import ANYONE, SIGNED_IN, Rule, of_participant, of_session

RULES = {
    "start": Rule("interviewer coordinator", of_participant, hidden_from="outsider"),
    "interview": Rule("interviewer coordinator", of_session, hidden_from="outsider"),
    "correct": Rule("coordinator", lambda records: [records.completed.pk, "q1"], hidden_from="outsider"),
    "practice": Rule(SIGNED_IN, lambda records: ["nhvqol"]),
    "hand_over": Rule("interviewer coordinator", of_session, hidden_from="outsider", post_only=True),
    # Rights to a form are checked once the request names one: see tests/interviews/test_sync.py.
    "sync": Rule(SIGNED_IN, post_only=True, otherwise={"nobody": 401}),
    "offline_kit": Rule("interviewer coordinator outsider"),
    "blank_wizard": Rule(
        "interviewer coordinator outsider", lambda records: [records.session.version_id, "own"]
    ),
    "desk": Rule(ANYONE),
    "service_worker": Rule(ANYONE),
    "manifest": Rule(ANYONE),
    "conflicts": Rule("interviewer coordinator", of_session, hidden_from="outsider"),
}
