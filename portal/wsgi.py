import os
from typing import Any

import django
from django.core.handlers.wsgi import WSGIHandler
from django.http import HttpRequest

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
django.setup(set_prefix=False)

from portal.outage import explain_outage  # noqa: E402


class Portal(WSGIHandler):
    def get_response(self, request: HttpRequest) -> Any:
        response: Any = super().get_response(request)
        explain_outage(request, response)
        return response


application = Portal()
