import uuid
from typing import Any

from django import forms
from django.template.loader import render_to_string

from qolsite.base.dates import date_problem
from qolsite.base.fields import DateInput, ReasonField
from qolsite.interviews import catalogue, lifecycle
from qolsite.interviews.models import InterviewSession, Mode
from qolsite.interviews.schedule import likely_visits
from qolsite.participants.models import Participant, Visit

NO_VISIT = "Outside the schedule"
OFFER = "interviews/offer_to_resume.html"


class StartForm(forms.Form):
    # Made with the page, so that a double tap starts one form.
    session_id = forms.UUIDField(widget=forms.HiddenInput, initial=uuid.uuid4, required=False)
    instrument = forms.ChoiceField(label="Questionnaire", widget=forms.RadioSelect)
    visit = forms.ModelChoiceField(Visit.objects.all(), required=False, empty_label=NO_VISIT)
    mode = forms.ChoiceField(
        label="How it is filled in",
        choices=[(mode.value, mode.label) for mode in (Mode.INTERVIEW, Mode.SELF, Mode.PAPER)],
        help_text="In a resident’s hands, the tablet shows this one form until you sign in again.",
        initial=Mode.INTERVIEW,
        required=False,
        widget=forms.RadioSelect,
    )
    date = forms.DateField(
        label="Date of the interview", widget=DateInput, required=False, help_text="Leave it empty for today."
    )
    repeat_reason = ReasonField("Reason for a second form", required=False)

    def __init__(self, *args: Any, participant: Participant, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.participant = participant
        self.questionnaires = {questionnaire.pk: questionnaire for questionnaire in catalogue.in_use()}
        self.fields["instrument"].choices = [  # type: ignore[attr-defined]
            (pk, str(questionnaire)) for pk, questionnaire in self.questionnaires.items()
        ]
        if len(self.questionnaires) == 1:
            self.initial.setdefault("instrument", next(iter(self.questionnaires)))
        if not Visit.objects.exists():
            del self.fields["visit"]
        elif not self.is_bound and "visit" not in self.initial:
            self.initial["visit"] = likely_visits([participant])[participant.pk]
        if not self.data.get("repeat_reason"):
            self.fields["repeat_reason"].widget = forms.HiddenInput()

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("date") and (problem := date_problem(data["date"], self.participant.site.today())):
            self.add_error("date", problem)
        chosen = self.questionnaires.get(data.get("instrument", ""))
        if chosen and data.get("mode") == Mode.SELF and "self" not in chosen.instrument.modes:
            self.add_error("mode", f"{chosen} is to be read aloud by an interviewer.")
        if not chosen:
            return
        data["session_id"] = self._id_for_this_choice()
        if visit := data.get("visit"):
            others = lifecycle.same_visit_forms(self.participant, chosen.pk, visit)
        else:
            others = lifecycle.open_outside_the_schedule(self.participant, chosen.pk)
        if not data.get("repeat_reason") and (earlier := others.exclude(pk=data["session_id"]).first()):
            self.fields["repeat_reason"].widget = ReasonField().widget
            offer = render_to_string(OFFER, {"session": earlier})
            self.add_error(
                "repeat_reason",
                "This visit has that form already. Say why it needs a second." if visit else offer,
            )

    def _id_for_this_choice(self) -> uuid.UUID | None:
        """The page's id, unless Back has brought up a page that started something else."""
        data = self.cleaned_data
        page: uuid.UUID | None = data.get("session_id")
        first = InterviewSession.objects.filter(pk=page).first() if page else None
        if page is None or first is None:
            return page
        visit = data.get("visit")
        choice = (
            data["instrument"],
            visit and visit.pk,
            data.get("mode") == Mode.PAPER,
            data.get("date") or first.date,
        )
        started = (first.instrument_id, first.visit_id, first.mode == Mode.PAPER, first.date)
        return page if choice == started else uuid.uuid5(page, repr(choice))
