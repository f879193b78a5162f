from django.contrib.auth.views import LogoutView
from django.urls import path

from qolsite.accounts.views import authenticating, managing, signing_in

urlpatterns = [
    path("accounts/login/", signing_in.SignIn.as_view(), name="login"),
    path("accounts/logout/", LogoutView.as_view(), name="logout"),
    path("accounts/password/", signing_in.change_password, name="change_password"),
    path("accounts/authenticator/", authenticating.own, name="authenticator"),
    path("accounts/activity/", signing_in.activity, name="activity"),
    path("setup/<slug:token>/", signing_in.setup, name="setup"),
    path("manage/settings/", managing.study_settings, name="study_settings"),
    path("manage/users/", managing.users, name="users"),
    path("manage/users/new/", managing.user_new, name="user_new"),
    path("manage/users/<int:pk>/", managing.user_edit, name="user_edit"),
    path("manage/users/<int:pk>/password/", managing.user_password, name="user_password"),
    path("manage/users/<int:pk>/authenticator/", authenticating.remove, name="user_authenticator"),
    path("manage/sites/", managing.sites, name="sites"),
    path("manage/sites/new/", managing.site_edit, name="site_new"),
    path("manage/sites/<int:pk>/", managing.site_edit, name="site_edit"),
]
