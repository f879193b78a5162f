from django.urls import path

from qolsite.history import views

urlpatterns = [
    path("audit/", views.audit, name="audit"),
    path("audit/export/", views.export, name="audit_export"),
    path("forms/<uuid:pk>/history/<slug:item>/", views.history, name="history"),
]
