"""What an entry of money in or out stands at, now that corrections may have followed it."""

from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.ledger.clearing import ROUTES
from exchange.ledger.models import ZERO, Charge, Entry, Purse, charge_kind
from exchange.participants.models import Participant
from toolkit.db.records import about

SHORTFALL = charge_kind("reserve_shortfall", _("Shortfall of a corrected reserve"))
ROUTES[SHORTFALL] = lambda charge: ((charge.payer, Purse.RESERVE), (charge.payer, Purse.OUTSIDE))


def original_of(entry: Entry) -> Entry | None:
    """The money in or out that this entry records, or that a correction moved to this entry's holder."""
    if {entry.source.kind, entry.target.kind} != {Purse.OUTSIDE, Purse.RESERVE}:
        return None
    if not entry.subject_type:
        return entry
    first = entry.subject
    moved = isinstance(first, Entry) and first.source.participant_id != entry.source.participant_id
    return first if moved else None


def into_reserve(entry: Entry) -> Decimal:
    return entry.amount if entry.target.kind == Purse.RESERVE else -entry.amount


def with_corrections(original: Entry) -> list[Entry]:
    return [original, *Entry.objects.filter(**about(original), effect="").order_by("pk")]


def holders_of(original: Entry) -> list[Participant]:
    """All whom it has been recorded for. One whose reserve was empty may have only a debt to show for it."""
    debts = Charge.objects.filter(**about(original), kind=SHORTFALL).order_by("pk")
    return [*(one.source.participant for one in with_corrections(original)), *(one.payer for one in debts)]


def booked_for(original: Entry, holder: Participant) -> Decimal:
    own = (one for one in with_corrections(original) if one.source.participant_id == holder.pk)
    return sum(map(into_reserve, own), ZERO)


def shortfalls_of(original: Entry, holder: Participant) -> QuerySet[Charge]:
    return Charge.objects.filter(**about(original), kind=SHORTFALL, payer=holder)


def amount_now(original: Entry, holder: Participant) -> Decimal:
    return abs(booked_for(original, holder) - sum(one.amount for one in shortfalls_of(original, holder)))
