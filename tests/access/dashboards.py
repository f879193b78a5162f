from tests.access.rule import SIGNED_IN, Rule, of_participant

RULES = {
    "home": Rule(SIGNED_IN),
    "visits_due": Rule("interviewer coordinator outsider"),
    "study": Rule("coordinator statistician outsider"),
    "study_participants": Rule("coordinator statistician outsider"),
    "study_visits": Rule("coordinator statistician outsider"),
    "study_forms": Rule("coordinator statistician outsider"),
    "participant": Rule("interviewer coordinator statistician", of_participant, hidden_from="outsider"),
}
