from tests.access.rule import Rule

RULES = {
    "import_participants": Rule("coordinator outsider"),
    "participants_template": Rule("coordinator outsider"),
    "import_answers": Rule("coordinator outsider"),
    "answers_template": Rule("coordinator outsider", lambda records: ["nhvqol"]),
}
