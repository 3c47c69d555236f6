from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from exchange.installation import installation
from exchange.participants.models import User
from portal.demo.cast import USERNAMES


@require_safe
def guide(request: HttpRequest) -> HttpResponse:
    if not installation().is_demo:
        raise Http404
    people = User.objects.filter(username__in=USERNAMES).select_related("participant").order_by("pk")
    return render(request, "demo_guide.html", {"people": people})
