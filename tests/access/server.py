from tests.access.rule import ANYONE, Rule

RULES = {"healthz": Rule(ANYONE)}
