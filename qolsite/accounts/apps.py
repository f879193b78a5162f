from django.apps import AppConfig
from django.contrib.auth import signals


class AccountsConfig(AppConfig):
    name = "qolsite.accounts"

    def ready(self) -> None:
        from qolsite.accounts import idle, sign_ins

        signals.user_logged_in.connect(idle.start)
        signals.user_logged_in.connect(sign_ins.signed_in)
        signals.user_logged_out.connect(sign_ins.signed_out)
        signals.user_login_failed.connect(sign_ins.failed)
