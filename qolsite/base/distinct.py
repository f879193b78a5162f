"""The database's part in refusing a twin of a name, a number or a username."""

from typing import Any, ClassVar, Self

from django.db import models, transaction

from qolsite.base.twins import twin_key


def stored_key(name: str) -> str:
    """Cut short, since a name's key can outgrow what PostgreSQL will index."""
    return twin_key(name)[:600]


class Distinct(models.Model):
    """A record whose `NAME_FIELD` can have no new twin. Its `Meta` must take over the constraints."""

    NAME_FIELD: ClassVar[str]

    twin_key = models.TextField(null=True, editable=False)  # noqa: DJ001
    # Above 0 only for a twin that was stored before twins were refused.
    twin_rank = models.PositiveSmallIntegerField(default=0, editable=False)

    class Meta:
        abstract = True
        constraints = [models.UniqueConstraint(fields=["twin_key", "twin_rank"], name="%(class)s_twin")]

    def save(self, *args: Any, update_fields: Any = None, **kwargs: Any) -> None:
        if update_fields is not None and self.NAME_FIELD not in update_fields:
            return super().save(*args, update_fields=update_fields, **kwargs)
        rows, key = type(self)._default_manager, stored_key(getattr(self, self.NAME_FIELD))
        with transaction.atomic(savepoint=False):
            stored = self.pk and rows.filter(pk=self.pk).values_list("twin_key", "twin_rank").first()
            old_key, old_rank = stored or (None, 0)
            self.twin_key, self.twin_rank = key, old_rank if old_key == key else 0
            fields = update_fields and [*update_fields, "twin_key", "twin_rank"]
            super().save(*args, update_fields=fields, **kwargs)
            if old_key not in (None, key) and old_rank == 0:
                # A new twin would take rank 0, so one of those that remain must hold it.
                heir = rows.filter(twin_key=old_key).order_by("twin_rank").values("pk")[:1]
                rows.filter(pk__in=heir).update(twin_rank=0)
        return None

    def twins(self, name: str | None = None) -> models.QuerySet[Self]:
        """The other records that read the same as this one, or as that name."""
        key = stored_key(getattr(self, self.NAME_FIELD) if name is None else name)
        return type(self)._default_manager.filter(twin_key=key).exclude(pk=self.pk)
