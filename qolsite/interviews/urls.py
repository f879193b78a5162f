from django.urls import include, path

from qolsite.interviews.views import correcting, practice, starting, wizard

urlpatterns = [
    path("participants/<int:pk>/start/", starting.start, name="start"),
    path("forms/<uuid:pk>/interview/", wizard.interview, name="interview"),
    path("forms/<uuid:pk>/correct/<slug:item>/", correcting.correct, name="correct"),
    path("forms/<uuid:pk>/conflicts/", correcting.choose, name="conflicts"),
    path("instruments/<slug:pk>/practice/", practice.practice, name="practice"),
    path("", include("qolsite.interviews.library.urls")),
]
