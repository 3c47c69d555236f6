from collections.abc import Iterable
from typing import Any

from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import Role, is_exchange
from exchange.participants.models import Participant
from exchange.participants.standing import at_stake
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import CodeField, RecordField
from toolkit.grids import Grid
from toolkit.wording import Text


class PartyField(RecordField):
    """A participant in one of these roles, chosen from those that the actor can see."""

    def __init__(self, *roles: str, inactive_too: bool = False, **options: Any) -> None:
        where = Q(role__in=roles)
        super().__init__(Participant, where if inactive_too else where & Q(active=True), **options)


class OwnPartyField(PartyField):
    """The actor's own participant, or one of its clients."""

    def limit_to(self, actor: Actor) -> None:
        super().limit_to(actor)
        if not is_exchange(actor):
            self.narrow(pk__in=Participant.objects.filter(Q(pk=actor.party_id) | Q(member=actor.party_id)))


class CounterpartyField(CodeField):
    """The other side of a deal, by the code that it gave the actor. Owners are never listed."""

    def __init__(self, *roles: str, **options: Any) -> None:
        self.roles = roles
        options.setdefault("help_text", _("The participant code that they gave you."))
        super().__init__(**options)

    def clean(self, value: Any) -> Participant | None:
        code = super().clean(value)
        if not code:
            return None
        found = Participant.objects.filter(code=code, role__in=self.roles, active=True).first()
        if found is None:
            raise ValidationError(
                _("No participant who can take part has the code %(code)s."), params={"code": code}
            )
        return found


class AddressForm(ActionForm):
    edits = True

    address = forms.CharField(
        label=_("Address"), max_length=200, help_text=_("The registered address, or a person's domicile.")
    )


class EditParticipantForm(ActionForm):
    edits = True

    name = forms.CharField(label=_("Name"), max_length=120)
    address = forms.CharField(label=_("Address"), max_length=200, required=False)
    member = PartyField(Role.MEMBER, label=_("Member"), required=False, help_text=_("For an owner only."))
    natural_person = forms.BooleanField(label=_("Natural person"), required=False)
    handles_invoices = forms.NullBooleanField(
        label=_("Can handle the delivery invoice"),
        required=False,
        initial=True,
        help_text=_("Whether it can give or take the VAT invoice, or the one prescribed. Delivery needs it."),
    )
    active = forms.BooleanField(label=_("Active"), required=False, initial=True)

    def prepare(self) -> None:
        if self.subject and self.subject.member_id:
            # Its own member stays a choice when switched off, or any edit would drop it unasked.
            self.choices_of("member").queryset |= Participant.objects.filter(pk=self.subject.member_id)

    def briefing(self) -> Iterable[tuple[Text, Grid]]:
        if self.subject and self.subject.role != Role.EXCHANGE:
            yield _("What a change would touch"), at_stake(self.subject)


class ParticipantForm(EditParticipantForm):
    field_order = ["code", "name", "role"]
    active = None  # type: ignore[assignment]

    code = CodeField(label=_("Code"))
    role = forms.ChoiceField(
        label=_("Role"), choices=[choice for choice in Role.choices if choice[0] != "exchange"]
    )


class EditUserForm(ActionForm):
    edits = True

    name = forms.CharField(label=_("Name"), max_length=120, required=False)
    email = forms.EmailField(label=_("Email"), max_length=254, required=False)
    is_manager = forms.BooleanField(label=_("Manages users"), required=False)
    is_active = forms.BooleanField(label=_("Active"), required=False, initial=True)


class PasswordForm(ActionForm):
    private = ("password",)

    password = forms.CharField(
        label=_("Password"),
        max_length=200,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text=_("At least 10 characters."),
    )


USERNAME = RegexValidator(
    r"\A(?!new\Z)[a-z0-9][a-z0-9._@-]*\Z",
    _("Use lower-case letters, digits and . _ @ -, and not the word “new”."),
)


class UserForm(PasswordForm, EditUserForm):
    field_order = ["participant", "username", "password"]
    is_active = None  # type: ignore[assignment]

    participant = PartyField(*Role.values, label=_("Participant"))
    username = forms.CharField(label=_("Username"), max_length=60, validators=[USERNAME])

    def prepare(self) -> None:
        if not is_exchange(self.actor):
            self.choices_of("participant").narrow(pk=self.actor.party_id)


class CodeForm(ActionForm):
    private = ("code",)

    code = forms.CharField(
        label=_("One-time code"),
        max_length=30,
        widget=forms.TextInput({"autocomplete": "one-time-code", "autofocus": True}),
        help_text=_("The six digits in your authenticator app, or a backup code."),
    )


LONGEST_TOKEN_DAYS = 730


class TokenForm(ActionForm):
    name = forms.CharField(label=_("Name"), max_length=80, help_text=_("What will use it."))
    days = forms.IntegerField(
        label=_("Days until it expires"), min_value=1, max_value=LONGEST_TOKEN_DAYS, required=False
    )
    read_only = forms.BooleanField(label=_("Read-only"), required=False)

    def prepare(self) -> None:
        self.fields["days"].help_text = _("%(days)s if left empty.") % {"days": settings.TOKEN_DAYS}
