from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.db.models.signals import post_migrate


class InterviewsConfig(AppConfig):
    name = "qolsite.interviews"

    def ready(self) -> None:
        from qolsite.interviews import catalogue, handover

        user_logged_in.connect(handover.take_back)
        post_migrate.connect(catalogue.after_migrating, sender=self)
