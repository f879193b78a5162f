from qolsite.participants.models import Visit
from tests.access.rule import Rule, of_participant


def of_visit(records):
    return [Visit.objects.get_or_create(name="Baseline", defaults={"instruments": ["nhvqol"]})[0].pk]


def of_participants_visit(records):
    return of_participant(records) + of_visit(records)


RULES = {
    "participants": Rule("interviewer coordinator statistician outsider"),
    "miss_visit": Rule("interviewer coordinator", of_participants_visit, hidden_from="outsider"),
    "restore_visit": Rule("interviewer coordinator", of_participants_visit, hidden_from="outsider"),
    "enrol": Rule("interviewer coordinator outsider"),
    "participant_edit": Rule("interviewer coordinator", of_participant, hidden_from="outsider"),
}
