"""A session that still owes its one-time code counts as nobody's: on pages, in the admin and in the API."""

from typing import Any

from django.contrib.auth import logout
from django.contrib.auth.models import AnonymousUser
from django.contrib.auth.signals import user_logged_in
from django.contrib.auth.views import redirect_to_login
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin

from exchange.participants.models import User
from exchange.participants.second_factor import is_required_of

PASSED, PASSWORD_AT = "second_factor", "password_at"
SECONDS_TO_FINISH = 15 * 60


def needs_second_step(user: User) -> bool:
    return bool(user.second_factor_since) or is_required_of(user)


def _enrolment_of(user: User) -> float | None:
    return user.second_factor_since.timestamp() if user.second_factor_since else None


def let_through(request: HttpRequest, user: User) -> None:
    request.session.cycle_key()
    request.session[PASSED] = _enrolment_of(user)


def waiting_user(request: HttpRequest) -> User | None:
    """Who has given their password, and not yet their code."""
    return getattr(request, "waiting_user", None)


@receiver(user_logged_in)
def _start_afresh(request: HttpRequest, **_details: Any) -> None:
    request.session.pop(PASSED, None)
    request.session[PASSWORD_AT] = timezone.now().timestamp()


class SecondFactorGate(MiddlewareMixin):
    def process_request(self, request: Any) -> None:
        user = request.user
        if not user.is_authenticated:
            return
        if passed := request.session.get(PASSED):
            if passed != _enrolment_of(user):
                logout(request)
        elif needs_second_step(user):
            if timezone.now().timestamp() - request.session.get(PASSWORD_AT, 0) > SECONDS_TO_FINISH:
                logout(request)
            else:
                request.waiting_user, request.user = user, AnonymousUser()

    def process_view(self, request: HttpRequest, view: Any, *_arguments: Any) -> HttpResponse | None:
        if waiting_user(request) and getattr(view, "login_required", True):
            return redirect_to_login(request.get_full_path(), "login-code")
        return None
