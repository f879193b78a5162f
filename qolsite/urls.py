from django.urls import include, path

APPS = ["accounts", "participants", "interviews", "review", "exchange", "reports", "server"]

urlpatterns = [path("", include(f"qolsite.{app}.urls")) for app in APPS]
