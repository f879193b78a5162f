"""A synthetic study with many completed NHVQoL forms, one for each participant."""

import uuid
from random import Random

from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.models import Max

from qolsite.accounts.models import Site
from qolsite.audit.models import AuditEvent
from qolsite.demo.simulator import Respondent, Simulator
from qolsite.interviews.models import InterviewSession, Questionnaire, Response, Score, Unanswered
from qolsite.participants.models import Participant
from tests import study


class StoredStudy:
    """Records a few forms through the real save path. `grow_to` copies their rows in SQL."""

    def __init__(self, recorded=50, sites=10):
        self.sites = [Site.objects.create(name=f"Home {n + 1}", time_zone="UTC") for n in range(sites)]
        self.coordinator = study.make_user("coordinator", "coordinator", *self.sites)
        self.simulator = Simulator(Questionnaire.objects.get(pk="nhvqol").instrument)
        self.originals = [self._record(n) for n in range(recorded)]

    def answers(self, seed):
        """A whole form's synthetic answers."""
        chance = Random(seed)
        return self.simulator.answers(Respondent(str(seed), chance.gauss(0, 1)), chance)

    def _record(self, n):
        facts = {"birth_year": 1925 + n % 25, "sex": "female" if n % 3 else "male", "group": "AB"[n % 2]}
        participant = study.enrol(self.sites[n % len(self.sites)], f"B{n:07}", **facts)
        return study.completed(participant, self.coordinator, answers=self.answers(n))

    def grow_to(self, forms):
        """Add copies until the study has so many forms. It may be called again with more."""
        with transaction.atomic(), connection.cursor() as cursor:
            self._plan(cursor, InterviewSession.objects.count(), forms)
            by_person, by_form = "t.participant_id = c.old_person", "t.session_id = c.old_form"
            person = {"id": "c.person", "number": "c.number", "search_text": "lower(c.number)"}
            _copy(
                cursor, Participant, "t.id = c.old_person", key="c.form", twin_key="lower(c.number)", **person
            )
            _copy(cursor, InterviewSession, "t.id = c.old_form", id="c.form", participant_id="c.person")
            for model in (Response, Score, Unanswered):
                _copy(cursor, model, by_form, session_id="c.form")
            _copy(
                cursor,
                AuditEvent,
                f"{by_person} AND (t.session_id IS NULL OR {by_form}) ORDER BY c.person, t.id",
                id=None,
                participant_id="c.person",
                session_id="CASE WHEN t.session_id IS NOT NULL THEN c.form END",
                subject="replace(t.subject, c.old_number, c.number)",
            )
            cursor.execute("DROP TABLE copies")
            for statement in connection.ops.sequence_reset_sql(no_style(), [Participant]):
                cursor.execute(statement)
            # PostgreSQL would do this by itself as a real study grew; SQLite would not.
            if connection.vendor == "postgresql":
                cursor.execute("ANALYZE")
        return self

    def _plan(self, cursor, stored, wanted):
        key = InterviewSession._meta.pk
        kind = key.db_type(connection)
        cursor.execute(
            f"CREATE TEMPORARY TABLE copies (old_form {kind}, form {kind}, "
            "old_person bigint, person bigint, old_number text, number text)"
        )
        first = Participant.objects.aggregate(last=Max("id"))["last"] + 1
        rows = []
        for person, n in enumerate(range(stored, wanted), first):
            old = self.originals[n % len(self.originals)]
            forms = [key.get_db_prep_value(form, connection) for form in (old.pk, uuid.uuid4())]
            rows.append((*forms, old.participant_id, person, old.participant.number, f"B{n:07}"))
        cursor.executemany("INSERT INTO copies VALUES (%s, %s, %s, %s, %s, %s)", rows)


def _copy(cursor, model, matching, **replaced):
    """Copy each matching row `t` for each planned copy `c`. A column given as None is left to the table."""
    quote, table = connection.ops.quote_name, model._meta.db_table
    columns = {field.column: f"t.{quote(field.column)}" for field in model._meta.concrete_fields} | replaced
    columns = {quote(name): value for name, value in columns.items() if value}
    cursor.execute(
        f"INSERT INTO {table} ({', '.join(columns)}) "
        f"SELECT {', '.join(columns.values())} FROM copies c CROSS JOIN {table} t WHERE {matching}"
    )
