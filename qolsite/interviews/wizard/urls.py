from django.urls import path

from qolsite.interviews.wizard.views import interview, practice

urlpatterns = [
    path("forms/<uuid:pk>/interview/", interview.interview, name="interview"),
    path("forms/<uuid:pk>/hand-over/", interview.hand_over, name="hand_over"),
    path("instruments/<slug:pk>/practice/", practice.practice, name="practice"),
]
