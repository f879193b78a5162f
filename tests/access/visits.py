from qolsite.participants.models import Visit
from tests.access.rule import Rule, of_participant


def of_visit(records):
    return [Visit.objects.get_or_create(name="Baseline", defaults={"instruments": ["nhvqol"]})[0].pk]


def of_participants_visit(records):
    return of_participant(records) + of_visit(records)


RULES = {
    "visits": Rule("administrator"),
    "visit_new": Rule("administrator"),
    "visit_edit": Rule("administrator", of_visit),
    "visit_remove": Rule("administrator", of_visit),
    "miss_visit": Rule("interviewer coordinator", of_participants_visit, hidden_from="outsider"),
    "restore_visit": Rule("interviewer coordinator", of_participants_visit, hidden_from="outsider"),
}
