from django.urls import path

from qolsite.review.views import deciding, reading

urlpatterns = [
    path("review/", reading.queue, name="queue"),
    path("review/sign/", deciding.sign, name="sign"),
    path("forms/<uuid:pk>/", reading.form, name="form"),
    path("forms/<uuid:pk>/return/", deciding.return_form, name="return_form"),
    path("forms/<uuid:pk>/reopen/", deciding.reopen, name="reopen"),
    path("forms/<uuid:pk>/void/", deciding.void, name="void"),
]
