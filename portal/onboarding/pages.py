from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from exchange import menus
from exchange.participants.access import Role, is_exchange
from portal.onboarding.checklist import checklist
from toolkit.web.pages import actor_of
from toolkit.web.resources import Menu
from toolkit.web.routes import page


@page("setup/", name="setup", title=_("Setting up"), menu=Menu(menus.REGISTER, 99, (Role.EXCHANGE,)))
@require_safe
def setup(request: HttpRequest) -> HttpResponse:
    if not is_exchange(actor_of(request)):
        raise PermissionDenied
    return render(request, "onboarding/page.html", {"checklist": checklist()})
