from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from portal.dayend.closing import last_closed_day


@login_not_required
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    try:
        return JsonResponse({"database": "ok", "last_closed_day": last_closed_day()})
    except DatabaseError:
        return JsonResponse({"database": "down", "last_closed_day": None}, status=503)
