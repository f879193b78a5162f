from qolsite.accounts import actions, tokens
from qolsite.accounts.models import Study
from tests.access.rule import ANYONE, SIGNED_IN, Rule


def _unused_link(records):
    Study.objects.update_or_create(pk=1, defaults={"setup_token_hash": actions.token_hash("once")})
    return ["once"]


def of_token(records):
    tokens.create("Laptop", by=records.coordinator)
    return [tokens.live().get(user=records.coordinator).pk]


RULES = {
    "login": Rule(ANYONE),
    "logout": Rule(SIGNED_IN, post_only=True),
    "change_password": Rule(SIGNED_IN),
    "authenticator": Rule(SIGNED_IN),
    "activity": Rule(ANYONE),
    "user_authenticator": Rule("administrator", lambda records: [records.interviewer.pk]),
    "setup": Rule(ANYONE, _unused_link),
    "study_settings": Rule("administrator"),
    "users": Rule("administrator"),
    "user_new": Rule("administrator"),
    "user_edit": Rule("administrator", lambda records: [records.interviewer.pk]),
    "user_password": Rule("administrator", lambda records: [records.interviewer.pk]),
    "sites": Rule("administrator"),
    "site_new": Rule("administrator"),
    "site_edit": Rule("administrator", lambda records: [records.site.pk]),
    "tokens": Rule("interviewer coordinator statistician outsider"),
    "all_tokens": Rule("administrator"),
    "token_revoke": Rule(
        "coordinator administrator", of_token, hidden_from="interviewer statistician outsider", post_only=True
    ),
}
