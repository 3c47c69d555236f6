from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import Role, is_exchange
from exchange.participants.forms import USERNAME, PartyField, PasswordForm
from toolkit.forms.base import ActionForm


class InvitationForm(ActionForm):
    participant = PartyField(*Role.values, label=_("Participant"))
    name = forms.CharField(label=_("Name"), max_length=120)
    email = forms.EmailField(label=_("Email"), max_length=254, required=False)
    is_manager = forms.BooleanField(label=_("Manages users"), required=False)

    def prepare(self) -> None:
        if not is_exchange(self.actor):
            self.choices_of("participant").narrow(pk=self.actor.party_id)


class JoinForm(PasswordForm):
    field_order = ["username"]

    username = forms.CharField(label=_("Username"), max_length=60, validators=[USERNAME])
    again = forms.CharField(
        label=_("Password again"),
        max_length=200,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.pop("again", None) != self.data.get("password") and not self.errors:
            self.add_error("again", _("The two passwords differ."))
        return self.cleaned_data
