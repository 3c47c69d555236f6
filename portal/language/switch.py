"""The button that changes language."""

from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.signals import user_logged_in
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_POST
from django.views.i18n import set_language

from exchange.participants.models import User
from toolkit.web.routes import page

CHOSEN_BEFORE_SIGNING_IN = "chosen_language"


@page("language/", name="language")
@login_not_required
@require_POST
def switch(request: HttpRequest) -> HttpResponse:
    language = request.POST.get("language", "")
    if language in dict(settings.LANGUAGES):
        if request.user.is_authenticated:
            _remember(request.user, language)
        else:
            request.session[CHOSEN_BEFORE_SIGNING_IN] = language
    return set_language(request)


@receiver(user_logged_in)
def _keep_choice(request: HttpRequest, user: User, **_details: Any) -> None:
    if language := request.session.pop(CHOSEN_BEFORE_SIGNING_IN, ""):
        _remember(user, language)


def _remember(user: User, language: str) -> None:
    """A preference, not business: it is no action and adds nothing to the user's history."""
    User.objects.filter(pk=user.pk).update(language=language)
