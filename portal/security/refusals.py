from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.api.errors import error_body


def is_for_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


def refuse(request: HttpRequest, status: int, reason: Phrase) -> HttpResponse:
    """As a page, or in the shape of every API error."""
    if is_for_api(request):
        return JsonResponse(error_body([Problem(reason)]), status=status)
    return render(request, "security/refused.html", {"reason": str(reason)}, status=status)
