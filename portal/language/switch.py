"""The button that changes language."""

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_POST
from django.views.i18n import set_language

from exchange.participants.models import User
from toolkit.web.routes import page


@page("language/", name="language")
@login_not_required
@require_POST
def switch(request: HttpRequest) -> HttpResponse:
    """A preference, not business: it is no action and adds nothing to the user's history."""
    language = request.POST.get("language", "")
    if request.user.is_authenticated and language in dict(settings.LANGUAGES):
        User.objects.filter(pk=request.user.pk).update(language=language)
    return set_language(request)
