"""Events as sentences."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

from qolsite.accounts.models import Site, User
from qolsite.accounts.usernames import Usernames
from qolsite.audit.models import AuditEvent
from qolsite.history.changes import HIDDEN, Line, item_of, line
from qolsite.interviews.models import InterviewSession

DEEDS = {
    "answers.saved": "saved answers on {}",
    "answers.held": "sent changes to {} that were held back",
    "answers.moved": "moved the held answers of {} to a new form",
    "answers.set_aside": "set aside the held answers of {}",
    "conflict.resolved": "resolved a conflict on {}",
    "form.handed_over": "handed {} to the resident",
    "form.id_kept": "kept the file's id for {}",
    "form.rescored": "re-scored {}",
    "forms.exported": "exported forms of {}",
    "analysis.exported": "exported analysis tables of {}",
    "instruments.chosen": "chose the instruments in use",
    "login.started": "signed in",
    "login.ended": "signed out",
    "login.failed": "failed to sign in",
    "login.code_refused": "gave a wrong code from their authenticator app",
    "login.password_refused": "gave a wrong password while signed in",
    "participant.erased": "erased the name and room of {}",
    "query.opened": "opened a query on {}",
    "query.replied": "replied to a query on {}",
    "query.closed": "closed a query on {}",
    "study.changed": "changed the study's settings",
    "trail.exported": "exported the audit trail",
    "user.password_changed": "changed their password",
    "token.created": "made an API token for {}",
    "token.revoked": "revoked an API token of {}",
    "user.authenticator_added": "set up an authenticator app",
    "user.authenticator_removed": "removed the authenticator app of {}",
    "user.recovered": "recovered the account of {}",
    "user.password_reset": "reset the password of {}",
    "visit.missed": "marked a visit of {} as missed",
    "visit.restored": "took back a missed visit of {}",
    "wording.chosen": "chose the wording of {}",
    "wording.loaded": "loaded a wording for {}",
}


@dataclass
class Told:
    event: AuditEvent
    site: Site | None
    session: InterviewSession | None
    lines: list[Line]
    reason: str
    actor: User | None = None
    subject_user: User | None = None
    actor_remark: str = ""
    subject_remark: str = ""

    @property
    def at(self) -> datetime:
        return self.event.at.astimezone(ZoneInfo(self.site.time_zone if self.site else "UTC"))

    @property
    def day(self) -> str:
        return f"{self.at.day} {self.at:%b %Y}"

    @property
    def clock(self) -> str:
        return f"{self.at:%H:%M:%S %Z}"

    @property
    def is_query(self) -> bool:
        return self.event.action.startswith("query.")

    @property
    def deed(self) -> str:
        """What the actor did. An action with no sentence of its own is read as `thing.verb`."""
        event = self.event
        thing, _, verb = event.action.replace("_", " ").partition(".")
        if self.session:
            subject = f"the {self.session}"
        else:
            subject = f"participant {event.subject}" if event.participant_id else event.subject
        subject += self.subject_remark
        if event.action in DEEDS:
            return DEEDS[event.action].format(subject)
        if thing in ("form", "participant"):
            return f"{verb} {subject}"
        return f"{verb} {thing} {'of ' if event.participant_id else ''}{subject}".strip()


def tell(
    events: Sequence[AuditEvent], *, free_text: bool, item: str = "", usernames: Usernames | None = None
) -> list[Told]:
    """The events in words or, given an item, only what they say about it."""
    sites, usernames = Site.objects.in_bulk(), usernames or Usernames()
    forms = InterviewSession.objects.select_related("participant")
    sessions = forms.in_bulk({event.session_id for event in events if event.session_id})
    told = []
    for event in events:
        session = sessions.get(event.session_id)
        entries = event.changes
        if item:
            entries = [
                entry for entry in entries if entry["field"] == item and item_of(event, entry, session)
            ]
            if not entries:
                continue
        lines = [line(event, entry, session, free_text=free_text) for entry in entries]
        reason = event.reason if free_text or not event.reason else HIDDEN
        actor, about = usernames.actor_of(event), usernames.subject_of(event)
        remarks = usernames.remark(event.actor, actor), usernames.remark(event.subject, about)
        told.append(Told(event, sites.get(event.site_id), session, lines, reason, actor, about, *remarks))
    return told
