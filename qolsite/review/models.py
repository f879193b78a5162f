from django.db import models
from django.utils import timezone

from qolsite.accounts.models import User
from qolsite.interviews.models import InterviewSession


class Signature(models.Model):
    """An approval. It stands until the form is reopened or voided, and is kept afterwards."""

    session = models.ForeignKey(InterviewSession, models.PROTECT, related_name="signatures")
    signer = models.ForeignKey(User, models.PROTECT, related_name="+")
    name = models.CharField(max_length=150, help_text="The signer's name at the time.")
    signed_at = models.DateTimeField(default=timezone.now)
    content_hash = models.CharField(max_length=64)
    ended_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["session"], condition=models.Q(ended_at__isnull=True), name="one_standing_signature"
            )
        ]

    def __str__(self) -> str:
        return self.name
