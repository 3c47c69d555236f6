"""Bare Django views that read or write the same rows as the portal: no middleware, sign-in or rules."""

from django.conf import settings
from django.core.wsgi import get_wsgi_application

settings.MIDDLEWARE, settings.ROOT_URLCONF = [], "benchmarks.bare_views"
application = get_wsgi_application()
