from django.urls import path

from qolsite.review.trail import views

urlpatterns = [
    path("audit/", views.audit, name="audit"),
    path("audit/export/", views.export, name="audit_export"),
    path("forms/<uuid:pk>/history/<slug:item>/", views.history, name="history"),
    path("manage/erase/", views.erase, name="erase"),
]
