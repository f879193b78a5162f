from django.urls import path

from qolsite.server import views

urlpatterns = [path("healthz", views.healthz, name="healthz")]
