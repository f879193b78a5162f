from django.contrib.auth.views import LogoutView
from django.urls import path

from qolsite.accounts.views import authenticator, sign_in, sites, study, tokens, users

urlpatterns = [
    path("accounts/login/", sign_in.SignIn.as_view(), name="login"),
    path("accounts/logout/", LogoutView.as_view(), name="logout"),
    path("accounts/password/", sign_in.change_password, name="change_password"),
    path("accounts/authenticator/", authenticator.own, name="authenticator"),
    path("accounts/activity/", sign_in.activity, name="activity"),
    path("setup/<slug:token>/", sign_in.setup, name="setup"),
    path("manage/settings/", study.study_settings, name="study_settings"),
    path("manage/users/", users.users, name="users"),
    path("manage/users/new/", users.user_new, name="user_new"),
    path("manage/users/<int:pk>/", users.user_edit, name="user_edit"),
    path("manage/users/<int:pk>/password/", users.user_password, name="user_password"),
    path("manage/users/<int:pk>/authenticator/", authenticator.remove, name="user_authenticator"),
    path("manage/sites/", sites.sites, name="sites"),
    path("manage/sites/new/", sites.site_edit, name="site_new"),
    path("manage/sites/<int:pk>/", sites.site_edit, name="site_edit"),
    path("tokens/", tokens.own_tokens, name="tokens"),
    path("tokens/<int:pk>/revoke/", tokens.revoke, name="token_revoke"),
    path("manage/tokens/", tokens.all_tokens, name="all_tokens"),
]
