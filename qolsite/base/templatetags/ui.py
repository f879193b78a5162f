import re
from decimal import ROUND_HALF_UP, Decimal

from django import template
from django.urls import reverse
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from instruments import Item
from instruments.answers import number_text
from instruments.item_types.thermometer import Thermometer

register = template.Library()

_STRESS = re.compile(r"\*\*(.+?)\*\*", re.DOTALL)


@register.filter
def stress(text: str) -> SafeString:
    """A questionnaire's words, with **stress** as the only markup."""
    return mark_safe(_STRESS.sub(r"<strong>\1</strong>", escape(text)))


@register.filter
def unstressed(text: str) -> str:
    return _STRESS.sub(r"\1", text)


@register.filter
def rounded(value: float | None, decimals: int = 1) -> str:
    """Halves round up, as they do by hand: 56.25 is 56.3. No value is a dash."""
    if value is None:
        return "–"
    return f"{Decimal(f'{value:.9f}').quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP) + 0:f}"


@register.filter
def signed(value: float | None, decimals: int = 1) -> str:
    text = rounded(value, decimals)
    return f"+{text}" if value and Decimal(text) > 0 else text


@register.filter
def number(value: float) -> str:
    return number_text(value)


@register.inclusion_tag("base/tab.html", takes_context=True)
def tab(context: template.Context, name: str, label: str, under: str = "") -> dict[str, str | bool]:
    """A link in a row of tabs, marked when this page lies under its address."""
    url, path = reverse(name), context["request"].path
    current = path == url or (url != "/" and path.startswith(under or url))
    return {"url": url, "label": label, "current": current}


@register.filter
def ticks(item: Item) -> list[tuple[int, str]]:
    """Kept for programs that call it. Our templates ask the item's type."""
    return Thermometer(item).ticks
