from django.urls import path

from qolsite.interviews.views import correcting, starting, wizard

urlpatterns = [
    path("participants/<int:pk>/start/", starting.start, name="start"),
    path("forms/<uuid:pk>/interview/", wizard.interview, name="interview"),
    path("forms/<uuid:pk>/correct/<slug:item>/", correcting.correct, name="correct"),
    path("forms/<uuid:pk>/conflicts/", correcting.choose, name="conflicts"),
]
