"""A warehouse earns no storage for the days by which it kept goods from leaving."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import charge_kind
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from receipts.outbound.application import outbounds
from receipts.outbound.models import Outbound
from receipts.storage.accrual import storage_tariffs
from receipts.storage.holdings import holdings
from receipts.storage.tally import Tally
from receipts.storage.whereabouts import Whereabouts
from rulebook.errors import Refusal
from rulebook.numbers import to_fen
from rulebook.text import Phrase, plain
from rulebook.working import Working
from toolkit.actions.action import Action
from toolkit.actions.process import Process
from toolkit.actors import Actor
from toolkit.forms.fields import DayField
from warehouses.tariffs.models import FeeKind, Tariff

DELAY = charge_kind("storage_for_delay", _("Storage paid back for a delay"))
Stored = tuple[date, date, Tariff | None, Decimal]
"""From a first day through a last, at a tariff, so much."""


class DelayForm(CorrectionForm):
    first = DayField(label=_("First day of the delay"), required=False)
    last = DayField(
        label=_("Last day of the delay"),
        required=False,
        help_text=_("These days replace any given before. Give neither to take the refund back."),
    )


def _refund(case: Any, stored: Iterable[Stored]) -> Working[Decimal]:
    tally = Tally[tuple[Decimal]]()
    for first, last, tariff, quantity in stored:
        if tariff:
            tally.add((tariff.rate,), first, last, quantity)
    total, inputs = Decimal(0), []
    for (rate,), first, last, quantity in tally.runs():
        days = (last - first).days + 1
        total += quantity * days * rate
        label = Phrase("%(product)s, %(first)s to %(last)s", product=case.product, first=first, last=last)
        inputs.append((label, f"{plain(quantity)} × {days} × {plain(rate)}"))
    formula = Phrase("the sum of quantity × days × tariff")
    return Working(to_fen(total), formula, tuple(inputs), case.book.cite(readings=("R15",)))


def refund_for_delay(
    process: Process[Any],
    stored: Callable[[Actor, Any, date, date], Iterable[Stored]],
    asked_since: Callable[[Any], date],
) -> Action[..., Any]:
    """The bills stand, and the warehouse owes the owner what they hold for those days."""

    @correction(
        process,
        _("Claim storage back for a delay"),
        name="refund-storage",
        by=THE_OWNER | THE_FACILITY | EXCHANGE,
        form=DelayForm,
        help=_("For days on which the warehouse held the goods up. It agrees, or the exchange decides."),
    )
    def refund(
        actor: Actor, case: Any, asked: Correction, *, first: date | None = None, last: date | None = None
    ) -> None:
        since = asked_since(case)
        if (first or last) and not (first and last and since <= first <= last <= actor.day):
            message = Phrase("Give a first and a last day, from %(first)s to today.", first=since)
            raise Refusal(message, field="first")
        working = _refund(case, stored(actor, case, first, last) if first and last else ())
        if not set_charges(actor, [Owed(case, DELAY, case.facility.operator, case.owner, working)]):
            raise Refusal(Phrase("These days change nothing that is owed."), field="first")

    return refund


def _under_its_warrants(actor: Actor, outbound: Outbound, first: date, last: date) -> Iterator[Stored]:
    schedule = storage_tariffs(actor.day)
    where = Whereabouts(outbound.warrants, schedule.priced_by_area, first, actor.day)
    for held in holdings(outbound.warrants, first, last):
        if (held.payer_id, held.facility_id) == (outbound.owner_id, outbound.facility_id):
            for stay in where.areas(held):
                for span in schedule.spans(FeeKind.STORAGE, held.product, held.facility_id, *stay):
                    yield *span, held.quantity


refund_storage = refund_for_delay(outbounds, _under_its_warrants, lambda outbound: outbound.opened_on)
