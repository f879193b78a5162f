from django.urls import path

from qolsite.interviews.held import views

urlpatterns = [
    path("held/", views.held, name="held"),
    path("held/<int:pk>/", views.unplaced, name="unplaced"),
    path("held/<int:pk>/set-aside/", views.set_aside, name="unplaced_set_aside"),
    path("forms/<uuid:pk>/conflicts/new-form/", views.new_form, name="conflicts_new_form"),
    path("forms/<uuid:pk>/conflicts/set-aside/", views.set_answers_aside, name="conflicts_set_aside"),
]
