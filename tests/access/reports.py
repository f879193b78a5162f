from tests.access.rule import SIGNED_IN, Rule, of_participant

RULES = {
    "home": Rule(SIGNED_IN),
    "participant": Rule("interviewer coordinator statistician", of_participant, hidden_from="outsider"),
}
