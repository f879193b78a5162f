"""Answers in words, spelled so that the reader of answer tables takes each back as what it was."""

from instruments import Answer, Item, Missing
from instruments.answers import RECORDED
from instruments.tables.answer_cells import CellReader


def labels_of(item: Item) -> dict[str, str]:
    """By the text of the code. An item has none if any words could be its answer."""
    if item.kind.takes_any_words:
        return {}
    reader = CellReader(item, ())

    def spelled(label: str, code: int, meaning: Answer) -> str:
        clear = (words for words in (label, f"{label} ({code})") if label and reader.read(words) == meaning)
        return next(clear, str(code))

    return {str(o.code): spelled(o.label, o.code, o.code) for o in item.options} | {
        str(r.code): spelled(r.label, r.code, r if r in RECORDED else None) for r in Missing
    }
