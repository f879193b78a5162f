"""The types of item. Each file here holds one, and is found by being here."""

from importlib import import_module
from pkgutil import iter_modules

from instruments.item_types.base import ITEM_TYPES, ItemType

for module in iter_modules(__path__):
    import_module(f"{__name__}.{module.name}")

__all__ = ["ITEM_TYPES", "ItemType"]
