from datetime import datetime
from typing import Any, ClassVar, Self

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import Role, is_exchange, seen_by
from toolkit import clock
from toolkit.actors import Actor
from toolkit.db.fields import SecretField
from toolkit.db.records import EVERYTHING, Tracked


class Participant(Tracked):
    slug = "participants"
    key_field = "code"
    linked = False

    code = models.CharField(_("code"), max_length=20, unique=True)
    name = models.CharField(_("name"), max_length=120)
    role = models.CharField(_("role"), max_length=12, choices=Role)
    address = models.CharField(_("address"), max_length=200, blank=True, default="")
    """Its domicile (住所), which a warrant states of its depositor."""
    member = models.ForeignKey(
        "self", models.PROTECT, verbose_name=_("member"), null=True, blank=True, related_name="clients"
    )
    natural_person = models.BooleanField(_("natural person"), default=False)
    handles_invoices = models.BooleanField(_("can handle the delivery invoice"), default=True)
    active = models.BooleanField(_("active"), default=True)

    class Meta:
        verbose_name = _("participant")
        verbose_name_plural = _("participants")
        indexes = [models.Index(fields=["name"], name="participants_by_name")]
        constraints = [
            models.UniqueConstraint(fields=["role"], condition=Q(role="exchange"), name="one_exchange"),
            models.CheckConstraint(
                condition=Q(role="owner") | Q(member=None), name="only_owners_are_clients"
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def agent(self) -> "Participant":
        """Who takes the steps that are reserved to a member: its member, or itself if none can."""
        return self.member if self.member and self.active else self

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        """Those who offer a service are public. An owner is known only to itself and its member."""
        if is_exchange(actor):
            return EVERYTHING
        return ~Q(role=Role.OWNER) | Q(pk=actor.party_id) | Q(member=actor.party_id or 0)


def the_exchange() -> Participant:
    return Participant.objects.get(role=Role.EXCHANGE)


class User(AbstractBaseUser, Tracked):
    slug = "users"
    key_field = "username"
    linked = False
    USERNAME_FIELD = "username"

    username = models.CharField(_("username"), max_length=60, unique=True)
    name = models.CharField(_("name"), max_length=120, blank=True)
    email = models.EmailField(_("email"), blank=True)
    participant = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("participant"), related_name="users"
    )
    is_manager = models.BooleanField(_("manages users"), default=False)
    is_active = models.BooleanField(_("active"), default=True)
    # Empty until the user chooses: the installation's language.
    language = models.CharField(_("language"), max_length=10, blank=True, default="")
    second_factor_since = models.DateTimeField(_("two-step sign-in since"), null=True, blank=True)
    sign_outs = models.PositiveIntegerField(default=0, editable=False)
    """How often all its sessions were ended."""

    objects: ClassVar[BaseUserManager[Self]] = BaseUserManager()

    signed_in_with: "Token | None" = None
    """The token, if this request came with one."""

    class Meta:
        verbose_name = _("user")
        verbose_name_plural = _("users")

    def save(self, **options: Any) -> None:
        if options.get("update_fields") == ["last_login"]:
            User.objects.filter(pk=self.pk).update(last_login=self.last_login)
        else:
            super().save(**options)

    def _get_session_auth_hash(self, secret: str | None = None) -> str:
        usual: str = super()._get_session_auth_hash(secret)  # type: ignore[misc]
        return f"{usual}.{self.sign_outs}" if self.sign_outs else usual

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return EVERYTHING if is_exchange(actor) else Q(participant=actor.party_id)

    @property
    def actor(self) -> Actor:
        return Actor(self.participant.role, self, self.participant_id)

    @property
    def may_sign_in(self) -> bool:
        return self.is_active and self.participant.active

    @property
    def is_staff(self) -> bool:
        return self.participant.role == Role.EXCHANGE

    def has_perm(self, *_args: object) -> bool:
        """Roles decide everything; Django's own permissions grant nothing."""
        return False

    has_module_perms = has_perm


class Authenticator(models.Model):
    """What a user's one-time codes are checked against."""

    user = models.OneToOneField(User, models.CASCADE, related_name="+")
    key = SecretField()
    last_step = models.BigIntegerField()
    """The half minute of the last code accepted. Only later ones are good."""
    backup_digests = models.JSONField(default=list)

    def __str__(self) -> str:
        return str(self.user)


class SignInTries(models.Model):
    """Kept for any name tried, so that a lockout does not tell whether the user exists."""

    name_digest = models.CharField(max_length=64, unique=True)
    count = models.PositiveIntegerField(default=0)
    last_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.name_digest


def token_expiry(days: int | None = None) -> datetime:
    """By the real clock, so that moving a demo's date on ends no token."""
    return timezone.now() + (days or settings.TOKEN_DAYS) * clock.DAY


class Token(Tracked):
    slug = "tokens"

    user = models.ForeignKey(User, models.PROTECT, verbose_name=_("user"), related_name="tokens")
    name = models.CharField(_("name"), max_length=80)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(_("created at"), default=clock.now)
    expires_at = models.DateTimeField(_("expires at"), default=token_expiry)
    read_only = models.BooleanField(_("read-only"), default=False)
    revoked = models.BooleanField(_("revoked"), default=False)
    made_with = models.ForeignKey(
        "self", models.PROTECT, verbose_name=_("made with the token"), null=True, related_name="+"
    )

    class Meta:
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor) if is_exchange(actor) else Q(user=actor.user)
