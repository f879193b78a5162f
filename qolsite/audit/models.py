from django.db import models
from django.utils import timezone


class AuditEvent(models.Model):
    """One action. It refers to records by plain ids, so that no other table's change can touch it."""

    at = models.DateTimeField(default=timezone.now)
    actor = models.CharField(max_length=150)
    actor_id = models.BigIntegerField(null=True)
    action = models.CharField(max_length=40)
    subject = models.TextField(blank=True)
    site_id = models.BigIntegerField(null=True)
    participant_id = models.BigIntegerField(null=True, db_index=True)
    session_id = models.UUIDField(null=True, db_index=True)
    reason = models.TextField(blank=True)
    # A list of {field, old, new}, in the order in which the changes were made.
    changes = models.JSONField(default=list)

    class Meta:
        ordering = ["-id"]
        # For the few events about accounts. Saving an answer adds nothing to it.
        indexes = [
            models.Index(
                fields=["action", "participant_id"],
                condition=models.Q(participant_id=None),
                name="audit_study_action",
            )
        ]
        constraints = [models.CheckConstraint(condition=~models.Q(actor=""), name="audit_has_actor")]

    def __str__(self) -> str:
        return f"{self.actor}: {self.action}"

    @property
    def title(self) -> str:
        return self.action.replace(".", " ").replace("_", " ").capitalize()
