from tests.access.rule import Rule

_READERS = "coordinator outsider administrator"

RULES = {
    "audit": Rule(_READERS),
    "audit_export": Rule(_READERS, post_only=True),
    "history": Rule(
        "interviewer coordinator statistician",
        lambda records: [records.session.pk, "q1"],
        hidden_from="outsider",
    ),
}
