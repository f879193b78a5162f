"""Editing a record that somebody else may change while the page is open."""

import json
from typing import Any

from django import forms
from django.utils.datastructures import MultiValueDict
from pydantic import TypeAdapter, ValidationError

SHOWN = "shown"
_Shown = TypeAdapter(dict[str, list[str]])


def _texts(value: Any) -> list[str]:
    """A field's value as a browser would post it."""
    values = value if isinstance(value, list | tuple) else [value]
    return [str(each) for each in values if each is not None and each is not False and each != ""]


class EditForm(forms.Form):
    """Posts only what was changed on the page. Put it before `ModelForm` among a form's bases.

    The page carries the values that it showed. Before validation, a field that still has its value takes
    the one stored now, and a list of tick boxes takes only the ticks that were added or cleared.
    Django's `show_hidden_initial` knows nothing of single ticks, and validates the stale values.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.is_damaged = False
        stored = {name: _texts(f.prepare_value(self[name].initial)) for name, f in self.fields.items()}
        if self.is_bound:
            self.data = self._onto(stored)
        self.fields[SHOWN] = forms.CharField(widget=forms.HiddenInput, initial=json.dumps(stored))

    def _onto(self, stored: dict[str, list[str]]) -> MultiValueDict[str, str]:
        try:
            # A script posts no such values, and means every field as it gives it.
            shown = _Shown.validate_json(self.data.get(SHOWN) or "{}")
        except ValidationError:
            shown, self.is_damaged = stored, True
        data = MultiValueDict({SHOWN: [json.dumps(stored)]})
        for name, now in stored.items():
            given, before = _texts(self[name].data), shown.get(name, now)
            if name in shown and getattr(self.fields[name].widget, "allow_multiple_selected", False):
                kept = [tick for tick in now if tick in given or tick not in before]
                given = kept + [tick for tick in given if tick not in before and tick not in now]
            elif given == before:
                given = now
            if given:
                data.setlist(name, given)
        return data

    def clean(self) -> Any:
        if self.is_damaged:
            self.add_error(None, "Nothing was saved, as the page arrived damaged. Reload it and try again.")
        return super().clean()

    @property
    def edits(self) -> dict[str, Any]:
        """The cleaned values that differ from what is stored."""
        return {name: self.cleaned_data[name] for name in self.changed_data if name != SHOWN}
