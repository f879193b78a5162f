from django.apps import AppConfig
from django.db.models.signals import post_migrate


class InterviewsConfig(AppConfig):
    name = "qolsite.interviews"

    def ready(self) -> None:
        from qolsite.interviews import catalogue

        post_migrate.connect(catalogue.after_migrating, sender=self)
