"""Settings. What a study may change comes from the environment: see docs/deployment.md."""

import hashlib
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import django_stubs_ext
import environ
from django.utils.functional import lazy

from qolsite import data_folder

django_stubs_ext.monkeypatch()
env = environ.Env()

PACKAGE = Path(__file__).resolve().parent
# A wheel has the templates and static files inside the package; a checkout has them beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent
DATA_DIR = data_folder.chosen()

DEBUG = env.bool("QOLSITE_DEBUG", default=False)
# Lazy, so that a command which needs no study leaves no file behind.
SECRET_KEY = env.str("QOLSITE_SECRET_KEY", default="") or lazy(data_folder.secret_key, str)(DATA_DIR)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.list("QOLSITE_ALLOWED_HOSTS", default=[])]

INSTALLED_APPS = [
    "qolsite.server",
    "qolsite.demo",
    "qolsite.reports",
    "qolsite.exchange",
    "qolsite.review",
    "qolsite.interviews",
    "qolsite.participants",
    "qolsite.accounts",
    "qolsite.audit",
    "qolsite.base",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_filters",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "qolsite.base.middleware.CompressText",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "qolsite.base.middleware.NoStore",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "qolsite.interviews.handover.KeepToOneForm",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "qolsite.base.middleware.ShowRefusals",
]

ROOT_URLCONF = "qolsite.urls"
WSGI_APPLICATION = "qolsite.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.static",
                "django.templatetags.tz",
                "qolsite.base.templatetags.ui",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "qolsite.accounts.context.study_and_rights",
            ],
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

_database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "qolsite.sqlite3"}
if env.str("DATABASE_URL", default=""):
    _database = env.db_url("DATABASE_URL")
if _database["ENGINE"].endswith("sqlite3"):
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA secure_delete=ON",
    }
else:
    _database["OPTIONS"] = {"connect_timeout": 10, **_database.get("OPTIONS", {})}
DATABASES = {"default": {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True, **_database}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
    {
        "NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator",
        "OPTIONS": {"user_attributes": ["username", "full_name"]},
    },
]
CSRF_FAILURE_VIEW = "qolsite.base.pages.stale_form"

USE_I18N = False
TIME_ZONE = "UTC"
FORMAT_MODULE_PATH = "qolsite.base.formats"

_bootstrap = distribution("django-bootstrap-static")
STATICFILES_DIRS = [
    ASSETS / "static",
    ("bootstrap", str(_bootstrap.locate_file("bootstrap/static/bootstrap/css"))),
]
STATICFILES_FINDERS = ["django.contrib.staticfiles.finders.FileSystemFinder"]


def _release() -> str:
    digest = hashlib.sha256(_bootstrap.version.encode())
    for folder in ("static", "templates"):
        for path in sorted((ASSETS / folder).rglob("*.*")):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:10]


# Static files are served from where they are installed, under an address that changes when any of them does.
# So there is nothing to collect, browsers may keep them for good, and a tablet never mixes two releases.
RELEASE = _release()
STATIC_URL = f"/static/{RELEASE}/"
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0 if DEBUG else 365 * 24 * 3600

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"stderr": {"class": "logging.StreamHandler", "level": "ERROR"}},
    "root": {"handlers": ["stderr"]},
    "loggers": {"django": {"handlers": ["stderr"], "propagate": False}},
}
