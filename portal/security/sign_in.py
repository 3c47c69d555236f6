"""The one way in: a password, then a one-time code if the user has or needs one."""

from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView, redirect_to_login
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from exchange.participants import lockout, second_factor
from exchange.participants.forms import CodeForm
from portal.security import gate, rates
from portal.security.enrolment import enrolment_page
from rulebook.errors import Refusal
from toolkit.web.routes import page

LOCKED = "locked"


class SignInForm(AuthenticationForm):
    def clean(self) -> dict[str, Any]:
        if self.errors:
            return self.cleaned_data
        username = self.cleaned_data["username"]
        try:
            lockout.spend_try(username)
        except lockout.LockedOut as refusal:
            raise ValidationError(str(refusal), LOCKED) from None
        cleaned = super().clean()
        user: Any = self.get_user()
        if user.second_factor_since:
            lockout.refund_try(username)
        else:
            lockout.forget_tries(username)
        return cleaned


class SignIn(LoginView):
    template_name = "login.html"
    form_class = SignInForm

    def post(self, request: HttpRequest, *args: Any, **options: Any) -> HttpResponse:
        """One address cannot try a common password on name after name."""
        source, limit = f"sign-in {rates.client_address(request)}", settings.FAILED_SIGN_INS_A_MINUTE
        if limit and rates.counts.of(source) >= limit:
            return rates.too_many(request, limit)
        form = self.get_form()
        if form.is_valid():
            return self.form_valid(form)
        if limit:
            rates.counts.add(source)
        status = 429 if form.has_error("__all__", LOCKED) else 200
        return self.render_to_response(self.get_context_data(form=form), status=status)


@login_not_required
def admin_sign_in(request: HttpRequest) -> HttpResponse:
    user: Any = request.user
    if not user.is_authenticated:
        return redirect_to_login(request.GET.get("next") or reverse("admin:index"))
    if not user.is_staff:
        raise PermissionDenied(_("The admin is for exchange staff."))
    return redirect("admin:index")


@page("login/code/", name="login-code")
@login_not_required
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def second_step(request: HttpRequest) -> HttpResponse:
    user, onward = gate.waiting_user(request), SignIn(request=request).get_success_url()
    if user is None:
        return HttpResponseRedirect(onward) if request.user.is_authenticated else redirect_to_login(onward)
    if not user.second_factor_since:
        return enrolment_page(request, user, onward)
    form, status = CodeForm(request.POST if request.method == "POST" else None, actor=user.actor), 200
    if form.is_valid():
        try:
            if second_factor.accepts(user, form.cleaned_data["code"]):
                gate.let_through(request, user)
                return HttpResponseRedirect(onward)
            form.add_error("code", str(second_factor.WRONG_CODE))
        except Refusal as refusal:
            form.show(refusal)
            status = 429
    return render(request, "security/code.html", {"form": form}, status=status)
