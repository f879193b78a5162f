"""Which resident and visit a tablet means. After a restore, a row id that it knows may be another's."""

from datetime import datetime

from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Min

from qolsite.audit.events import AuditAction
from qolsite.audit.models import AuditEvent
from qolsite.interviews.models import InstrumentVersion, UnplacedForm, Wording
from qolsite.interviews.sync.envelope import About, Envelope, Start
from qolsite.participants.models import Participant, Visit


class Match:
    """What the study has of a form that it has not seen. With no `doubt`, the form can start."""

    def __init__(self, envelope: Envelope) -> None:
        first = envelope.changes[0] if envelope.changes else None
        self.start = first if isinstance(first, Start) else None
        self.started_at = envelope.when(self.start.at) if self.start else None
        self.about = envelope.about or About()
        self.resident, self.visit = self._resident(), self._visit()
        self.doubt = self._doubt()

    def _resident(self) -> Participant | None:
        residents = Participant.objects.select_related("site")
        if self.about.participant_key:
            return residents.filter(key=self.about.participant_key).first()
        row = residents.filter(pk=self.start.participant).first() if self.start else None
        if row is None or self.about.number:
            return row if row and row.number == self.about.number else None
        enrolled = AuditEvent.objects.filter(
            participant_id=row.pk, action=AuditAction.PARTICIPANT_ENROLLED
        ).last()
        return row if self._was_known(enrolled) else None

    def _visit(self) -> Visit | None:
        if self.about.visit_key:
            return Visit.objects.filter(key=self.about.visit_key).first()
        row = Visit.objects.filter(pk=self.start.visit).first() if self.start and self.start.visit else None
        if row is None or self.about.visit_name:
            return row if row and row.name == self.about.visit_name else None
        # The trail knows a visit by name alone, so one that was renamed counts as made then.
        events = AuditEvent.objects.filter(subject=row.name)
        made = (
            events.filter(action=AuditAction.VISIT_ADDED).first()
            or events.filter(action=AuditAction.VISIT_CHANGED).last()
        )
        return row if self._was_known(made) else None

    def _was_known(self, made: AuditEvent | None) -> bool:
        """Whether a bare row id stands: not if its row was made since a restore, or since the form began."""
        restored = restored_at()
        if made is None:
            return restored is None
        assert self.started_at
        if restored and made.at > restored:
            return False
        # A start from before the whole trail shows only that the tablet's clock was put forward.
        return made.at <= self.started_at or not AuditEvent.objects.filter(at__lt=self.started_at).exists()

    def _doubt(self) -> str | None:
        if self.start is None:
            return UnplacedForm.Cause.FORM
        if self.resident is None:
            return UnplacedForm.Cause.RESIDENT
        if self.visit is None and (self.start.visit or self.about.visit_key):
            return UnplacedForm.Cause.VISIT
        version = InstrumentVersion.objects.filter(pk=self.start.version).values("instrument_id").first()
        if not version or (
            self.start.wording and not Wording.objects.filter(pk=self.start.wording, **version)
        ):
            return UnplacedForm.Cause.QUESTIONNAIRE
        return None


def restored_at() -> datetime | None:
    """When the study was last restored, by any release: its tables are then younger than its definitions."""
    tables: datetime | None = MigrationRecorder.Migration.objects.aggregate(at=Min("applied"))["at"]
    return tables if tables and InstrumentVersion.objects.filter(published_at__lt=tables).exists() else None
