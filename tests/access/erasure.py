from tests.access.rule import Rule

RULES = {
    "erase": Rule("administrator"),
}
