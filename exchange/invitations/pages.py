from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from exchange import menus
from exchange.invitations import services
from exchange.invitations.forms import JoinForm
from exchange.invitations.models import Invitation
from exchange.notices.addresses import reached_by
from exchange.participants.authentication import ParticipantBackend
from exchange.participants.models import Participant
from rulebook.errors import Refusal
from toolkit.actors import Actor
from toolkit.web.action_page import action_page
from toolkit.web.resources import Menu, Resource
from toolkit.web.routes import page

BACKEND = f"{ParticipantBackend.__module__}.{ParticipantBackend.__name__}"


class Invitations(Resource):
    model = Invitation
    columns = ("name", "participant", "state", "usable", "expires_at", "invited_by")
    details = ("email", "is_manager", "user")
    filters = ("state",)
    search = ("name", "email")
    listed_under = {Participant: "participant"}
    menu = Menu(menus.REGISTER, 91)


@page("invitations/new/", name="invite")
def invite(request: HttpRequest) -> HttpResponse:
    with reached_by(request):
        return action_page(request, services.invite)


@page("join/<slug:secret>/", name="join")
@login_not_required
@never_cache
@sensitive_post_parameters()
@require_http_methods(["GET", "HEAD", "POST"])
def join(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = services.find_usable(secret)
    if invitation is None:
        return render(request, "invitations/join.html", status=404)
    form = JoinForm(request.POST if request.method == "POST" else None, actor=Actor("guest"))
    if form.is_bound:
        try:
            user = services.join(invitation, **form.inputs())
        except Refusal as refusal:
            form.show(refusal)
        else:
            login(request, user, BACKEND)
            return redirect("home")
    return render(request, "invitations/join.html", {"invitation": invitation, "form": form})
