from tests.access.rule import Rule

RULES = {"export": Rule("coordinator statistician outsider")}
