"""Every setting comes from the environment; docs/commands.md lists them."""

import gc
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
import environ

from portal import logs
from portal.home_folder import RULES, home_path, secret_key_in
from portal.language import choice

django_stubs_ext.monkeypatch()
env = environ.Env()
# At the default of 700 allocations, a start, a long list or a day-end spends much of its time collecting.
gc.set_threshold(50_000)

PACKAGE = Path(__file__).resolve().parent
HOME = home_path()
HOME.mkdir(0o700, parents=True, exist_ok=True)
RULES_FOLDER = HOME / RULES
CHECKS_ADDED_RULES = True

SECRET_KEY_IS_GIVEN = bool(env.str("CANGDAN_SECRET_KEY", ""))
SECRET_KEY = env.str("CANGDAN_SECRET_KEY") if SECRET_KEY_IS_GIVEN else secret_key_in(HOME)
SECRET_KEY_FALLBACKS = env.list("CANGDAN_OLD_SECRET_KEYS", default=[])
DEBUG = env.bool("CANGDAN_DEBUG", False)
DEFAULT_EXCEPTION_REPORTER_FILTER = "portal.security.error_reports.WithoutValues"

PUBLIC_URL = env.str("CANGDAN_URL", "").rstrip("/")
public = urlsplit(PUBLIC_URL)
ALLOWED_HOSTS = env.list("CANGDAN_HOSTS", default=["127.0.0.1", "localhost"])
if public.hostname:
    ALLOWED_HOSTS.append(public.hostname)
    CSRF_TRUSTED_ORIGINS = [f"{public.scheme}://{public.netloc}"]
if public.scheme == "https":
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = env.int("CANGDAN_HSTS_SECONDS", 365 * 24 * 3600)
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
PROXIES = env.int("CANGDAN_PROXIES", 0)
if PROXIES:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")

USER_REQUESTS_A_MINUTE = env.int("CANGDAN_USER_RATE", 12_000)
PUBLIC_REQUESTS_A_MINUTE = env.int("CANGDAN_PUBLIC_RATE", 600)
FAILED_SIGN_INS_A_MINUTE = env.int("CANGDAN_FAILED_SIGN_IN_RATE", 30)
LARGEST_UPLOAD = env.int("CANGDAN_UPLOAD_MB", 105) * 1024 * 1024

STATE_WORKDAYS = env.bool("CANGDAN_STATE_WORKDAYS", False)
COUNT_FIRST_DAY = env.bool("CANGDAN_COUNT_FIRST_DAY", False)

BUSINESS_APPS = ["exchange", "warehouses", "receipts", "delivery", "disputes"]
INSTALLED_APPS = [
    "toolkit",
    *BUSINESS_APPS,
    "portal",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "simple_history",
]
MIDDLEWARE = [
    "portal.logs.request_id",
    "portal.start_checks.check_at_start",
    "django.middleware.security.SecurityMiddleware",
    "portal.security.policy.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "toolkit.web.middleware.request_scope",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "toolkit.web.language.request_language",
    "portal.security.gate.SecondFactorGate",
    "portal.security.rates.rate_limit",
    "portal.security.sizes.size_limit",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "portal.urls"
WSGI_APPLICATION = "portal.wsgi.application"

# A wheel carries the templates inside the package; a checkout keeps them beside it.
TEMPLATE_FOLDER = PACKAGE / "templates" if (PACKAGE / "templates").is_dir() else PACKAGE.parent / "templates"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [TEMPLATE_FOLDER],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "toolkit.templatetags.display",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "portal.navigation.layout",
            ],
        },
    }
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"

database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": HOME / "cangdan.sqlite3"}
if env.str("DATABASE_URL", ""):
    database = env.db() | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
if database["ENGINE"].endswith("sqlite3"):
    database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
DATABASES = {"default": database}
HOSTS_MAY_SHARE_DATABASE = not database["ENGINE"].endswith("sqlite3")
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = env.str("REDIS_URL", "")
CELERY_BROKER_URL = REDIS_URL
CELERY_TIMEZONE = "Asia/Shanghai"
CELERY_TASK_IGNORE_RESULT = True
CELERY_BEAT_SCHEDULE_FILENAME = str(HOME / "beat-schedule")

AUTH_USER_MODEL = "exchange.User"
AUTHENTICATION_BACKENDS = ["exchange.participants.authentication.ParticipantBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
SIGN_IN_TRIES = env.int("CANGDAN_SIGN_IN_TRIES", 5)
LOCKOUT_MINUTES = env.int("CANGDAN_LOCKOUT_MINUTES", 15)
STAFF_NEED_SECOND_FACTOR = env.bool("CANGDAN_STAFF_TOTP", True)
TOKEN_DAYS = env.int("CANGDAN_TOKEN_DAYS", 90)

SENDS_EMAIL = bool(env.str("CANGDAN_EMAIL_URL", ""))
if SENDS_EMAIL:
    globals().update(env.email_url("CANGDAN_EMAIL_URL"))
DEFAULT_FROM_EMAIL = env.str("CANGDAN_EMAIL_FROM", "") or "cangdan@localhost"
EMAIL_TIMEOUT = 20

LANGUAGES = choice.LANGUAGES
LANGUAGE_CODE = choice.installation_language()
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LANGUAGE_COOKIE_SAMESITE = "Lax"
LOCALE_PATHS = [PACKAGE.parent / "rulebook" / "locale"]  # Django finds the apps' own.
TIME_ZONE = "Asia/Shanghai"
USE_TZ = True

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = HOME / "uploads"
DATA_UPLOAD_MAX_NUMBER_FIELDS = 6000

SIMPLE_HISTORY_REVERT_DISABLED = True

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "exchange.participants.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": [
        "toolkit.api.parsing.ExactJSONParser",
        "rest_framework.parsers.MultiPartParser",
        "rest_framework.parsers.FormParser",
    ],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "toolkit.api.errors.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Cangdan",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "POSTPROCESSING_HOOKS": [],
}

LOGGING = logs.LOGGING
