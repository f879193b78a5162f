from tests.access.rule import Rule

RULES = {"analysis": Rule("coordinator statistician outsider")}
