"""The page on which a user sets up two-step sign-in."""

from typing import Any
from urllib.parse import quote, urlencode

import segno
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from exchange.participants import lockout, second_factor
from exchange.participants.forms import CodeForm
from exchange.participants.models import User
from portal.security import gate
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.db.fields import SecretField
from toolkit.web.routes import page

OFFERED_KEY = "offered_key"


class FirstCodeForm(CodeForm):
    def prepare(self) -> None:
        self.fields["code"].help_text = _("The six digits that the app now shows.")
        self.fields["code"].widget.attrs["autofocus"] = False


class PasswordAndCodeForm(FirstCodeForm):
    """For someone already signed in, who may have left their desk."""

    password = forms.CharField(
        label=_("Password"),
        max_length=200,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )


@page("two-step/", name="two-step")
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def two_step(request: HttpRequest) -> HttpResponse:
    user: Any = request.user
    if not user.second_factor_since:
        return enrolment_page(request, user, request.path)
    context = {"left": second_factor.backup_codes_left(user), "required": second_factor.is_required_of(user)}
    return render(request, "security/two_step.html", context)


def enrolment_page(request: HttpRequest, user: User, onward: str) -> HttpResponse:
    key = _offered_key(request)
    form_class = FirstCodeForm if gate.waiting_user(request) else PasswordAndCodeForm
    form = form_class(request.POST if request.method == "POST" else None, actor=user.actor)
    if form.is_valid():
        try:
            if "password" in form.fields:
                _check_password(user, form.cleaned_data["password"])
            codes = second_factor.enrol(user.actor, key=key, code=form.cleaned_data["code"])
        except Refusal as refusal:
            form.show(refusal)
        else:
            del request.session[OFFERED_KEY]
            gate.let_through(request, user)
            return render(request, "security/backup_codes.html", {"codes": codes, "onward": onward})
    label = quote(f"Cangdan:{user.username}")
    link = f"otpauth://totp/{label}?{urlencode({'secret': key, 'issuer': 'Cangdan'})}"
    picture = segno.make(link).svg_data_uri(scale=5, light="white")
    return render(request, "security/enrol.html", {"form": form, "key": key, "picture": picture})


def _offered_key(request: HttpRequest) -> str:
    """The same until it is confirmed, and encrypted since sessions are kept in the database."""
    cipher = SecretField.cipher()
    if OFFERED_KEY not in request.session:
        request.session[OFFERED_KEY] = cipher.encrypt(second_factor.new_key().encode()).decode()
    return cipher.decrypt(request.session[OFFERED_KEY]).decode()


def _check_password(user: User, password: str) -> None:
    lockout.spend_try(user.username)
    if not user.check_password(password):
        raise Refusal(Phrase("The password is wrong."), field="password")
    lockout.refund_try(user.username)
