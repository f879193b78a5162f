"""What a held form says: a tablet's copy of it, with the changes since on top."""

from typing import Any

from instruments import Answer
from instruments.logic import Sheet
from qolsite.interviews.disputes import Slot
from qolsite.interviews.models import UnplacedForm
from qolsite.interviews.storage import from_json


def _slot(change: dict[str, Any]) -> Slot:
    return change["item"], change["kind"] == "note"


class Replay:
    """`answers` and `notes` are as the tablet shows them.

    Two tablets may each have a copy, and nothing says which answer is the later. So what one has
    pushed aside without knowing of it is kept in `displaced`.
    """

    def __init__(self, form: UnplacedForm) -> None:
        answers = {name: from_json(value) for name, value in form.about.get("answers", {}).items()}
        sheet = Sheet(form.instrument, answers) if form.instrument else None
        values: dict[Slot, Answer] = {(name, False): answer for name, answer in answers.items()}
        values |= {(name, True): note for name, note in form.about.get("notes", {}).items()}
        entries = [change for change in form.changes if "item" in change]
        outdated = {_slot(entry): from_json(entry["new"]) for entry in entries if entry.get("outdated")}
        displaced = {slot: value for slot, value in outdated.items() if value != values.get(slot)}
        for entry in (entry for entry in entries if not entry.get("outdated")):
            slot, new = _slot(entry), from_json(entry["new"])
            if values.get(slot) not in (None, new, from_json(entry.get("old"))):
                displaced[slot] = values[slot]
            values[slot] = new
            name, is_note = slot
            if sheet and not is_note and name in sheet.states:
                values |= {(withdrawn, False): None for withdrawn in sheet.set(name, new)}
        given = [(*slot, value) for slot, value in values.items() if value is not None]
        self.answers: dict[str, Answer] = {name: value for name, is_note, value in given if not is_note}
        self.notes = {name: str(value) for name, is_note, value in given if is_note}
        self.displaced = {
            slot: value for slot, value in displaced.items() if value not in (None, values.get(slot))
        }
