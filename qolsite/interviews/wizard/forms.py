"""One page of a questionnaire as a Django form, built from the definition and laid out with crispy-forms."""

import json
from collections.abc import Mapping
from typing import Any

from crispy_forms.helper import FormHelper
from crispy_forms.layout import Field, Layout
from django import forms
from django.forms.boundfield import BoundField

from instruments import Answer, AnswerError, Item, Missing
from instruments.answers import MAX_TEXT, RECORDED, clean, clean_text, expected
from instruments.logic import Sheet
from instruments.pages import Page
from qolsite.interviews.recording import Change, Unchecked
from qolsite.interviews.storage import Content, from_json, to_json, to_row

REASONS = {reason.value: reason for reason in RECORDED}
NOTE = "_note"
SEEN = "_seen"


class Question(BoundField):
    """What an item's template asks of its field."""

    form: "PageForm"
    field: "AnswerField"

    @property
    def item(self) -> Item:
        return self.field.item

    @property
    def leads_page(self) -> bool:
        return self.item is self.form.page.items[0]

    @property
    def is_shown(self) -> bool:
        return self.form.sheet.shows(self.name)

    @property
    def expected(self) -> str:
        return expected(self.item)

    @property
    def reason_name(self) -> str:
        """Among radios a reason is one more radio. Beside a box to type in, it needs a name of its own."""
        return self.name if self.item.kind.has_options else f"{self.name}-missing"

    @property
    def reasons(self) -> list[tuple[Missing, bool]]:
        chosen = self.form[self.reason_name].value()
        return [(reason, reason.value == chosen) for reason in RECORDED]

    @property
    def options(self) -> list[tuple[Any, bool]]:
        chosen = self.value()
        return [(option, str(option.code) == chosen) for option in self.item.options]


class AnswerField(forms.Field):
    bound_field_class = Question

    def __init__(self, item: Item) -> None:
        super().__init__(required=False)
        self.item = item

    def to_python(self, value: Any) -> Answer:
        if self.item.kind.has_options and value in REASONS:
            return REASONS[value]
        try:
            return clean(self.item, value)
        except AnswerError as error:
            raise forms.ValidationError(f"{str(error)[:1].upper()}{str(error)[1:]}.") from None


class PageForm(forms.Form):
    """Inputs are named by item id. The names of all other controls start with an underscore.

    The page carries the values that it showed, so only what its user changed is saved, and a colleague's
    change in the meantime becomes a conflict.
    """

    def __init__(self, data: Mapping[str, Any] | None, page: Page, content: Content) -> None:
        super().__init__(data)
        self.page = page
        self.sheet = Sheet(content.sheet.instrument, content.sheet.answers)
        self.stored: dict[str, Answer] = {item.id: self.sheet.answers.get(item.id) for item in page.items}
        self.stored[NOTE] = content.notes.get(page.id) or None
        self.changes: list[Change] = []
        for item in page.items:
            self.fields[item.id] = AnswerField(item)
            value, reason = to_row(self.stored[item.id])
            if item.kind.has_options:
                self.initial[item.id] = value or reason
            else:
                choices = [(name, name) for name in REASONS]
                self.fields[f"{item.id}-missing"] = forms.ChoiceField(required=False, choices=choices)
                self.initial.update({item.id: value, f"{item.id}-missing": reason})
        self.fields[NOTE] = forms.Field(required=False, initial=self.stored[NOTE])
        self.fields[SEEN] = forms.Field(
            required=False,
            widget=forms.HiddenInput,
            initial=json.dumps({name: to_json(answer) for name, answer in self.stored.items()}),
        )
        self.auto_id = False
        self.helper = FormHelper()
        self.helper.form_tag = self.helper.include_media = self.helper.form_show_errors = False
        self.helper.disable_csrf = True
        self.helper.layout = Layout(
            *(Field(item.id, template=item.kind.template) for item in page.items),
            Field(NOTE, template="interviews/wizard/note.html"),
            SEEN,
        )

    max_text = MAX_TEXT

    def clean__note(self) -> str | None:
        try:
            return clean_text(self.cleaned_data[NOTE] or "") or None
        except AnswerError:
            raise forms.ValidationError(f"Shorten the note to {MAX_TEXT} characters.") from None

    def _seen(self) -> dict[str, Answer]:
        try:
            seen = json.loads(self.cleaned_data.get(SEEN) or "{}")
            return {name: from_json(seen[name]) for name in self.stored if name in seen}
        except (ValueError, TypeError, RecursionError):
            raise forms.ValidationError("The page is damaged. Reload it.") from None

    def clean(self) -> None:
        for name in self.data:
            if name not in self.fields and not name.startswith("_") and name != "csrfmiddlewaretoken":
                self.add_error(None, f"This page has no item '{name[:40]}'.")
        seen = self._seen()
        for item in self.page.items:
            before = seen.get(item.id, self.stored[item.id])
            answer = self._answer(item, before)
            # What was entered under a gate that has since closed goes with it.
            if not self.sheet.shows(item.id):
                if item.gates & {change.item for change in self.changes} or answer == before:
                    self.errors.pop(item.id, None)
                    continue
            elif answer != before:
                self.sheet.set(item.id, answer)
            if answer != before:
                self.changes.append(Change(item.id, answer, seen.get(item.id, Unchecked.ANY)))
        if NOTE in self.data and NOTE in self.cleaned_data:
            note = self.cleaned_data[NOTE]
            if note != seen.get(NOTE, self.stored[NOTE]):
                self.changes.append(Change(self.page.id, note, seen.get(NOTE, Unchecked.ANY), is_note=True))

    def _answer(self, item: Item, before: Answer) -> Answer:
        if self.data.get("_clear") == item.id:
            self.errors.pop(item.id, None)
            return None
        reason = REASONS.get(self.cleaned_data.get(f"{item.id}-missing", ""))
        if item.id in self.errors or not (reason or item.id in self.data):
            return before
        value: Answer = self.cleaned_data[item.id]
        if reason is None or value is None:
            return reason or value
        # With no script to clear one for the other, the one that is new stands.
        if before in (reason, value):
            return value if before is reason else reason
        self.add_error(item.id, f"Give either an answer or “{reason.label}”, not both. Clear starts again.")
        return before

    def opened_more(self, before: Sheet) -> bool:
        """A follow-up has opened that its user has not seen, as happens without JavaScript."""
        return "_followed" not in self.data and any(
            self.sheet.shows(item.id) and not before.shows(item.id) and item.id not in self.sheet.answers
            for item in self.page.items
        )
