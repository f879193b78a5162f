from tests.access.rule import SIGNED_IN, Rule, of_participant, of_session

RULES = {
    "start": Rule("interviewer coordinator", of_participant, hidden_from="outsider"),
    "interview": Rule("interviewer coordinator", of_session, hidden_from="outsider"),
    "correct": Rule("coordinator", lambda records: [records.completed.pk, "q1"], hidden_from="outsider"),
    "practice": Rule(SIGNED_IN, lambda records: ["nhvqol"]),
    "conflicts": Rule("interviewer coordinator", of_session, hidden_from="outsider"),
}
