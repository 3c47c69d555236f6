"""Interim bills, and payments against any bill."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.db.models import Max
from django.utils.translation import gettext_lazy as _

from exchange.ledger.charges import clear, require_within
from exchange.ledger.models import ZERO, Charge
from exchange.ledger.posting import post
from exchange.notices.services import notify
from exchange.participants.access import (
    ANY_HOLDER,
    EXCHANGE,
    THE_FACILITY,
    Role,
    acts_for,
    is_exchange,
    role,
)
from exchange.participants.models import Participant
from receipts.storage.accrual import Unbilled
from receipts.storage.billing import raise_bills
from receipts.storage.forms import BillPaymentForm, InterimForm, collectable
from receipts.storage.models import Bill, Cover
from receipts.storage.monthly import bill_month, missed_months
from receipts.storage.scope import Scope
from receipts.storage.unpaid import not_yet_billed
from receipts.storage.unpriced import warning_of
from receipts.storage.worklist import relist
from receipts.warrants.models import State, Warrant
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import SYSTEM, Actor, NotAllowed
from toolkit.clock import DAY
from toolkit.db.locking import lock, lock_one
from toolkit.forms.selection import name_some
from warehouses.facilities.models import Facility

bills = Process(Bill)
DAYS_AHEAD = 20


@bills.start(
    _("Raise an interim bill"),
    done=_("Interim bill raised"),
    by=ANY_HOLDER | role(Phrase("the facility's staff"), Role.WAREHOUSE) | EXCHANGE,
    form=InterimForm,
    help=_("Bills storage now, as a seller needs before delivery. Days billed ahead stay this holder's."),
    remedy=put_right_by("release-days-ahead", "reprice"),
)
def raise_interim_bill(
    actor: Actor,
    *,
    holder: Participant,
    facility: Facility,
    through: date,
    warrants: Iterable[Warrant] | None = None,
) -> Bill:
    """All the holder's days so far are billed. `warrants` limits which are billed for the days ahead."""
    if not (is_exchange(actor) or acts_for(actor, holder) or acts_for(actor, facility.operator)):
        raise NotAllowed(Phrase("Only the holder, its member, the facility or the exchange can do this."))
    today = actor.day
    if not today.replace(day=1) <= through <= today + DAYS_AHEAD * DAY:
        message = Phrase(
            "Choose a day from %(first)s to %(last)s: in this month, or at most %(days)s days ahead.",
            first=today.replace(day=1),
            last=today + DAYS_AHEAD * DAY,
            days=DAYS_AHEAD,
        )
        raise Refusal(message, field="through")
    lock_one(facility)
    scope = Scope(Participant.objects.filter(pk=holder.pk), Facility.objects.filter(pk=facility.pk))
    for last_day in missed_months(today):
        bill_month(SYSTEM.at_end_of(last_day), scope)

    held = lock(Warrant.objects.filter(holder=holder, facility=facility).exclude(state=State.CANCELLED))
    chosen = list(warrants or ())
    if strangers := set(chosen) - set(held):
        message = Phrase(
            "%(warrants)s: not this holder's at this facility.",
            warrants=name_some([warrant for warrant in chosen if warrant in strangers]),
        )
        raise Refusal(message, field="warrants")
    waiting = not_yet_billed(chosen or held, through)
    _cover(held, set(chosen or held), today, through)
    account = (holder.pk, facility.pk)
    owing = Unbilled(scope, today.replace(day=1), through, today=today)
    lines = owing.lines.get(account, [])
    if not lines and not waiting:
        nothing = Phrase("No storage is left to bill through %(day)s.", day=through)
        why = warning_of(owing.gaps[account], today.replace(day=1))
        refuse_if_any(Problem(message, "through") for message in (nothing, why) if message)
    [bill] = raise_bills(
        actor, {account: lines}, owing.gaps, Bill.Kind.INTERIM, through=through, due_on=max(through, today)
    )
    relist(Bill.objects.filter(pk=bill.pk))
    return bill


def _cover(held: list[Warrant], ahead: set[Warrant], today: date, through: date) -> None:
    covered = dict(Cover.objects.filter(warrant__in=held).values_list("warrant").annotate(Max("last")))
    covers = []
    for warrant in held:
        last = through if warrant in ahead else min(through, today)
        before = covered.get(warrant.pk, date.min)
        if last > before:
            first = max(before, today) + DAY
            covers.append(Cover(warrant=warrant, payer_id=warrant.holder_id, first=first, last=last))
    Cover.objects.bulk_create(covers, batch_size=2000)


def _require_outstanding(actor: Actor, bill: Bill) -> None:
    if not collectable(actor, bill).exists():
        raise Refusal(Phrase("Nothing on this bill is left for you to collect."))


@bills.action(
    _("Record a payment"),
    name="record-payment",
    done=_("Payment recorded"),
    by=THE_FACILITY | EXCHANGE,
    check=_require_outstanding,
    form=BillPaymentForm,
    help=_("Whoever receives the money records it. A part payment clears the oldest charges first."),
    remedy=put_right_by("correct-payment"),
)
def record_bill_payment(actor: Actor, bill: Bill, *, amount: Decimal, reference: str = "") -> None:
    charges = lock(collectable(actor, bill).select_related("payer", "payee"))
    require_within(amount, sum((charge.outstanding for charge in charges), ZERO))
    memo = Phrase("Payment of bill %(bill)s", bill=bill)
    transfers, left = [], amount
    for charge in charges:
        if share := min(left, charge.outstanding):
            transfers.append(clear(charge, share, memo))
            left -= share
    Charge.objects.bulk_update(charges, ["paid", "state"], batch_size=200)
    post(actor, transfers)
    relist(Bill.objects.filter(pk=bill.pk))
    notify(
        [bill.holder_id], bill, Phrase("A payment of %(amount)s CNY was recorded.", amount=f"{amount:,.2f}")
    )
