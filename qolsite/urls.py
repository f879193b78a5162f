from django.urls import include, path

APPS = [
    "accounts",
    "participants",
    "interviews",
    "library",
    "visits",
    "review",
    "history",
    "erasure",
    "exports",
    "imports",
    "api",
    "analysis",
    "dashboards",
    "server",
]

urlpatterns = [path("", include(f"qolsite.{app}.urls")) for app in APPS]

handler400 = "qolsite.base.errors.bad_request"
handler403 = "qolsite.base.errors.forbidden"
handler404 = "qolsite.base.errors.not_found"
handler500 = "qolsite.base.errors.failure"
