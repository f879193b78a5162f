from tests.access.rule import Rule, of_participant

RULES = {
    "participants": Rule("interviewer coordinator statistician outsider"),
    "enrol": Rule("interviewer coordinator outsider"),
    "participant_edit": Rule("interviewer coordinator", of_participant, hidden_from="outsider"),
}
