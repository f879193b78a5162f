"""The database's part in refusing a twin of a site's name or a username."""

import hashlib
from typing import Any, ClassVar

from django.db import models, transaction

from qolsite.base.twins import twin_key


def name_key(name: str) -> str:
    """Of one length, since a name's key can outgrow what PostgreSQL will index."""
    return hashlib.sha256(twin_key(name).encode()).hexdigest()


class UniquelyNamed(models.Model):
    """Of twins that were stored before this rule, one holds the key and the others have none."""

    NAME_FIELD: ClassVar[str]

    name_key = models.CharField(max_length=64, null=True, blank=True, unique=True, editable=False)

    class Meta:
        abstract = True

    def save(self, *args: Any, update_fields: Any = None, **kwargs: Any) -> None:
        if update_fields is not None and self.NAME_FIELD not in update_fields:
            return super().save(*args, update_fields=update_fields, **kwargs)
        rows, key = type(self)._default_manager.order_by("pk"), name_key(getattr(self, self.NAME_FIELD))
        with transaction.atomic():
            stored = rows.filter(pk=self.pk).values_list(self.NAME_FIELD, "name_key").first()
            self.name_key = stored[1] if stored and name_key(stored[0]) == key else key
            super().save(*args, update_fields=update_fields and [*update_fields, "name_key"], **kwargs)
            if stored and (freed := stored[1]) != self.name_key:
                keyless = rows.filter(name_key=None).values_list("pk", self.NAME_FIELD)
                heirs = [pk for pk, name in keyless if name_key(name) == freed]
                rows.filter(pk__in=heirs[:1]).update(name_key=freed)
        return None
