"""Settings. What a study may change comes from the environment: see docs/deployment.md."""

import hashlib
import os
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import django_stubs_ext
import environ
from django.http.request import split_domain_port
from django.utils.functional import lazy

from qolsite import data_folder

django_stubs_ext.monkeypatch()
env = environ.Env()
# The analysis has small matrices, and on a busy machine threads that wait for one another slow it tenfold.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

PACKAGE = Path(__file__).resolve().parent
# A wheel has the templates and static files inside the package; a checkout has them beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent
DATA_DIR = data_folder.chosen()

DEBUG = env.bool("QOLSITE_DEBUG", default=False)
# Lazy, so that a command which needs no study leaves no file behind.
SECRET_KEY = env.str("QOLSITE_SECRET_KEY", default="") or lazy(data_folder.secret_key, str)(DATA_DIR)
CHOSEN_HOSTS = env.list("QOLSITE_ALLOWED_HOSTS", default=[])
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *CHOSEN_HOSTS]

INSTALLED_APPS = [
    "qolsite.server",
    "qolsite.demo",
    "qolsite.backups",
    "qolsite.dashboards",
    "qolsite.analysis",
    "qolsite.api",
    "qolsite.imports",
    "qolsite.exports",
    "qolsite.erasure",
    "qolsite.history",
    "qolsite.review",
    "qolsite.visits",
    "qolsite.library",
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
    "csp.middleware.CSPMiddleware",
    "qolsite.base.middleware.CompressText",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "qolsite.base.middleware.NoStore",
    "qolsite.base.logs.LogFailedDownloads",
    "qolsite.base.middleware.SayWhenBusy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "qolsite.base.request_size.LimitRequestSize",
    "django.middleware.csrf.CsrfViewMiddleware",
    "qolsite.server.views.HealthForAnyone",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "qolsite.accounts.middleware.EndIdleLogins",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "qolsite.accounts.middleware.ReplaceOneTimePassword",
    "qolsite.interviews.wizard.handover.KeepToOneForm",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "qolsite.base.middleware.ShowRefusals",
]

# Behind a proxy that speaks HTTPS. Its headers are believed only here, since any browser can send them.
# When `serve` speaks HTTPS itself, it makes the cookies secure: see server/web.py.
PROXY_URL = env.str("QOLSITE_PROXY_URL", default="").rstrip("/")
PROXY_HOST = split_domain_port(PROXY_URL.removeprefix("https://"))[0]
if PROXY_URL:
    ALLOWED_HOSTS.append(PROXY_HOST)
    MIDDLEWARE.insert(0, "qolsite.server.proxy.ForwardedAddress")
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

ROOT_URLCONF = "qolsite.urls"
WSGI_APPLICATION = "qolsite.wsgi.application"
# `serve` closes a connection that sends or takes nothing for this long.
SILENT_SECONDS = 60
# A post waits this long for its turn, and as long for a lock. A tablet gives up after 15 seconds.
BUSY_SECONDS = 5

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
    # Compiling a statement takes PostgreSQL longer than running any of ours.
    _database["OPTIONS"] = {"connect_timeout": 10, "options": "-c jit=off", **_database.get("OPTIONS", {})}
DATABASES = {"default": {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True, **_database}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["qolsite.accounts.throttle.ThrottledPasswords"]
IDLE_MINUTES = max(1, env.int("QOLSITE_IDLE_MINUTES", default=30))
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
CSRF_FAILURE_VIEW = "qolsite.base.errors.stale_form"
# Room for a tablet's largest batch of notes. The import pages add room for their file.
DATA_UPLOAD_MAX_MEMORY_SIZE = 4_000_000
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        **{name: ["'none'"] for name in ("default-src", "base-uri", "frame-ancestors")},
        **{f"{kind}-src": ["'self'"] for kind in ("script", "style", "connect", "worker", "manifest")},
        "img-src": ["'self'", "data:"],
        "form-action": ["'self'"],
    }
}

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
    "formatters": {
        "without_values": {"()": "logging.Formatter" if DEBUG else "qolsite.base.logs.WithoutValues"}
    },
    "handlers": {
        "stderr": {"class": "logging.StreamHandler", "level": "ERROR", "formatter": "without_values"}
    },
    "root": {"handlers": ["stderr"]},
    "loggers": {"django": {"handlers": ["stderr"], "propagate": False}},
}
