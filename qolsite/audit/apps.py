from django.apps import AppConfig
from django.db.models.signals import post_migrate

from qolsite.audit.guard import install


class AuditConfig(AppConfig):
    name = "qolsite.audit"

    def ready(self) -> None:
        post_migrate.connect(install, sender=self)
