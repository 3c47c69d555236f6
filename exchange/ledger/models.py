from decimal import Decimal

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.participants.access import seen_by
from exchange.participants.models import Participant
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField, PhraseField, WorkingField
from toolkit.db.records import About, JournalEntry, Numbered, Record
from toolkit.web.facts import derived

ZERO = Decimal("0.00")


class Purse(models.TextChoices):
    RESERVE = "reserve", _("Settlement reserve")
    HELD = "held", _("Held by the exchange")
    RECEIVABLE = "receivable", _("Owed by others")
    PAYABLE = "payable", _("Owed to others")
    GUARANTEE = "guarantee", _("Drawn on guarantees")
    OUTSIDE = "outside", _("Bank, outside the portal")


NEVER_OVERDRAWN = (Purse.RESERVE, Purse.HELD)


class Account(Record):
    slug = "accounts"
    key_field = "code"
    linked = False

    code = models.CharField(_("account"), max_length=40, unique=True)
    participant = models.ForeignKey(
        Participant, models.PROTECT, verbose_name=_("participant"), related_name="+"
    )
    kind = models.CharField(_("kind"), max_length=12, choices=Purse)
    balance = MoneyField(_("balance"), default=ZERO)

    class Meta:
        verbose_name = _("account")
        verbose_name_plural = _("accounts")
        constraints = [
            models.UniqueConstraint(fields=["participant", "kind"], name="one_account_of_a_kind"),
            models.CheckConstraint(
                condition=Q(balance__gte=0) | ~Q(kind__in=[kind.value for kind in NEVER_OVERDRAWN]),
                name="no_negative_reserve",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.participant} · {self.get_kind_display()}"

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "participant")


CHARGE_KINDS: dict[str, StrOrPromise] = {}


def charge_kind(code: str, label: StrOrPromise) -> str:
    """Each app names its own kinds of charge."""
    CHARGE_KINDS[code] = label
    return code


def charge_kinds() -> list[tuple[str, StrOrPromise]]:
    return list(CHARGE_KINDS.items())


class Charge(Numbered, About):
    """What one participant owes another. Its entries are its history; the amounts here are their totals."""

    slug = "charges"
    prefix = "FY"
    opposed = ("payer", "payee")

    class State(models.TextChoices):
        UNPAID = "unpaid", _("Unpaid")
        PAID = "paid", _("Paid")
        OVERPAID = "overpaid", _("Overpaid")
        VOID = "void", _("Reversed")

    OWING = (State.UNPAID, State.OVERPAID)

    kind = models.CharField(_("kind"), max_length=30, choices=charge_kinds)
    part = models.CharField(max_length=40, blank=True)
    """Tells apart charges of one kind on one subject, such as the months of a bill."""
    payer = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("payer"), related_name="+")
    payee = models.ForeignKey(Participant, models.PROTECT, verbose_name=_("payee"), related_name="+")
    amount = MoneyField(_("amount"), default=ZERO)
    paid = MoneyField(_("paid"), default=ZERO)
    state = models.CharField(_("state"), max_length=10, choices=State)
    working = WorkingField(_("working"))
    raised_on = models.DateField(_("raised on"))
    due_on = models.DateField(_("due on"), null=True)
    bill_number = models.CharField(_("bill"), max_length=40, blank=True, db_index=True)
    demanded = models.BooleanField(_("payment demanded"), default=False)

    class Meta:
        verbose_name = _("charge")
        verbose_name_plural = _("charges")
        constraints = [
            models.UniqueConstraint(
                fields=["subject_key", "subject_type", "kind", "part", "payer", "payee"],
                name="one_charge_a_cause",
            ),
            models.CheckConstraint(condition=Q(amount__gte=0, paid__gte=0), name="charge_not_negative"),
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        return seen_by(actor, "payer", "payee")

    @derived(_("outstanding"))
    def outstanding(self) -> Decimal:
        return self.amount - self.paid

    @property
    def debtor(self) -> Participant:
        """Who is to pay now: the payee, if the charge is overpaid."""
        return self.payee if self.outstanding < 0 else self.payer

    @property
    def creditor(self) -> Participant:
        return self.payer if self.outstanding < 0 else self.payee

    def restate(self) -> None:
        if self.outstanding:
            self.state = self.State.UNPAID if self.outstanding > 0 else self.State.OVERPAID
        else:
            self.state = self.State.PAID if self.amount else self.State.VOID


class Entry(Record, JournalEntry):
    """Both sides of a double entry in one row, so that the books cannot fail to balance."""

    slug = "entries"
    opposed = ("source__participant",)

    class Effect(models.TextChoices):
        CHARGE = "charge"
        PAYMENT = "payment"

    source = models.ForeignKey(Account, models.PROTECT, verbose_name=_("from"), related_name="entries_out")
    target = models.ForeignKey(Account, models.PROTECT, verbose_name=_("to"), related_name="entries_in")
    amount = MoneyField(_("amount"))
    memo = PhraseField(_("for"))
    working = WorkingField(_("working"), null=True)
    charge = models.ForeignKey(
        Charge, models.PROTECT, verbose_name=_("charge"), null=True, related_name="entries"
    )
    effect = models.CharField(max_length=8, choices=Effect, blank=True)
    """Which of the charge's totals it changes."""

    class Meta:
        verbose_name = _("ledger entry")
        verbose_name_plural = _("ledger entries")
        constraints = [
            *JournalEntry.Meta.constraints,
            models.CheckConstraint(
                condition=Q(amount__gt=0) & ~Q(source=F("target")), name="entry_moves_money"
            ),
        ]

    @classmethod
    def visibility(cls, actor: Actor) -> Q:
        own = Account.visible_to(actor)
        return Q(source__in=own) | Q(target__in=own)
