"""A finished delivery follows a corrected price, premium or tax rate, and a default can be contested."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from delivery.deliveries.models import Delivery, Proposal, Statement
from delivery.deliveries.opening import deliveries, statements
from delivery.deliveries.planning import ODD_LOTS, RULES, default_charge
from delivery.deliveries.prices import HIGHEST_PRICE, latest_price, price_of, pricing_at, set_published_price
from delivery.handover.clearers import between_clearers
from delivery.handover.repricing import Repriced, clearers_under, reprice, tell_why_not
from exchange.corrections.inputs import from_json
from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.ledger.charges import Owed, charges, set_charges
from exchange.ledger.clearing import ROUTES, route_of
from exchange.ledger.demands import EITHER_SIDE
from exchange.ledger.models import ZERO, Charge
from exchange.market.prices import prices_changed
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, on_behalf
from exchange.participants.models import Participant, the_exchange
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actors import Actor, Who
from toolkit.db.locking import lock
from toolkit.db.records import about
from toolkit.forms.fields import MoneyField
from toolkit.timeline import record
from warehouses.tariffs.models import Premium, Published, TaxRate
from warehouses.tariffs.services import figure_changed

ROUTES.update(dict.fromkeys(RULES, between_clearers))
A_PARTY = Who(
    Phrase("a party to the delivery or its member"),
    lambda actor, delivery: delivery.statements.filter(on_behalf(actor, "party")).exists(),
)


def _reprice(actor: Actor, delivery: Delivery) -> None:
    price, sides = latest_price(delivery), lock(delivery.statements.all())
    _restate_payments(actor, sides, reprice(actor, delivery, pricing_at(delivery, price.value)))
    before, delivery.final_price = price_of(delivery).value, price
    if price.value != before:
        defaults = Charge.objects.filter(**about(delivery), kind__in=RULES).order_by("pk")
        set_charges(actor, [_owed(delivery, one, _count_in_default(delivery, one)) for one in defaults])
        text = Phrase(
            "The delivery price of %(contract)s is corrected from %(old)s to %(new)s CNY. "
            "Payments and defaults follow it.",
            contract=delivery.contract,
            old=f"{before:,.2f}",
            new=f"{price.value:,.2f}",
        )
        record(actor, delivery, text)
        notify([one.party_id for one in sides], delivery, text)


def _restate_payments(actor: Actor, sides: Iterable[Statement], sales: Iterable[Repriced]) -> None:
    payments: dict[int, Decimal] = defaultdict(lambda: ZERO)
    for sale in sales:
        for party_id in (sale.settlement.seller_id, sale.settlement.buyer_id):
            payments[party_id] += sale.payment
    for one in sides:
        if one.payment != payments[one.party_id]:
            with statements.saving(one, actor.day):
                one.payment = payments[one.party_id]


def _reprice_those_finished(actor: Actor, since: date, **where: str) -> None:
    for found in Delivery.objects.filter(completed_on__gte=since, **where).order_by("pk"):
        with deliveries.changing(actor, found) as delivery:
            try:
                _reprice(actor, delivery)
            except Refusal as refusal:
                tell_why_not(actor, delivery, refusal)


@receiver(prices_changed)
def follow_prices(actor: Actor, days: set[date], **_signal: Any) -> None:
    _reprice_those_finished(actor, min(days))


@receiver(figure_changed, sender=Premium)
@receiver(figure_changed, sender=TaxRate)
def follow_figures(actor: Actor, figure: Published, **_signal: Any) -> None:
    _reprice_those_finished(actor, figure.effective_from, product=figure.product)


class PriceForm(CorrectionForm):
    price = MoneyField(
        label=_("Delivery price (CNY a unit)"),
        required=False,
        max_value=HIGHEST_PRICE,
        help_text=_("Left empty, it is worked out from the imported settlement prices."),
    )
    bonded_price = MoneyField(
        label=_("Bonded delivery price (CNY a unit)"),
        required=False,
        max_value=HIGHEST_PRICE,
        help_text=_("Left empty, it is derived from the delivery price."),
    )

    def prepare_page(self) -> None:
        if self.subject:
            self.fields["bonded_price"].initial = self.subject.published_bonded_price
            with suppress(Refusal):  # An open delivery may have no price yet.
                self.fields["price"].initial = price_of(self.subject).value


@correction(
    deliveries,
    _("Correct the price"),
    name="correct-price",
    by=EXCHANGE | A_PARTY,
    states=(Delivery.State.OPEN, Delivery.State.COMPLETED),
    form=PriceForm,
    costs=for_the_exchange,
    help=_("The exchange decides. Payments, defaults and invoices follow. The warrants stay where they are."),
)
def correct_price(
    actor: Actor,
    delivery: Delivery,
    asked: Correction,
    *,
    price: Decimal | None = None,
    bonded_price: Decimal | None = None,
) -> None:
    asked.told.add(*delivery.statements.values_list("party", flat=True), *clearers_under(delivery))
    if price:
        set_published_price(delivery, price, bonded_price, asked.number)
    elif bonded_price:
        raise Refusal(Phrase("Give the delivery price too."), field="price")
    else:
        delivery.published_price = delivery.published_bonded_price = None
    if delivery.state == Delivery.State.COMPLETED:
        _reprice(actor, delivery)


def _owed(delivery: Delivery, charge: Charge, count: int) -> Owed:
    working = default_charge(delivery.book, charge.kind, charge.part, price_of(delivery).value, count)
    return Owed(
        delivery, charge.kind, charge.payer, charge.payee, working, charge.part, delivery.completed_on
    )


def _count_committed(delivery: Delivery, charge: Charge) -> int:
    rows = delivery.proposals.get(state=Proposal.State.COMPLETED).outcome["defaults"]
    sides = [charge.payer.code, charge.payee.code]
    own = [row for row in rows if [row[side].split()[0] for side in ("party", "payee")] == sides]
    return sum(row.get(charge.part or "count", 0) for row in own)


def _count_in_default(delivery: Delivery, charge: Charge) -> int:
    made = Correction.objects.filter(
        **about(charge), kind="charges/correct-default", state=Correction.State.MADE
    )
    last = made.order_by("pk").last()
    return int(from_json(last.inputs)["count"]) if last else _count_committed(delivery, charge)


class DefaultForm(CorrectionForm):
    count = forms.IntegerField(
        label=_("Warrants really in default"),
        min_value=0,
        help_text=_("Lots, if the charge is for odd lots."),
    )

    def prepare_page(self) -> None:
        if self.subject and self.subject.kind in RULES:
            self.fields["count"].initial = _count_in_default(self.subject.subject, self.subject)


def _default_costs(charge: Charge, inputs: dict[str, Any]) -> Participant:
    """A client's word does not bind the member whose reserve would pay more, or pay back."""
    (paying, _purse), (paid, _purse) = route_of(charge)
    if inputs["count"] >= _count_in_default(charge.subject, charge):
        return charge.payer if paying == charge.payer else the_exchange()
    return the_exchange() if charge.paid and paid != charge.payee else charge.payee


@correction(
    charges,
    _("Contest the default"),
    name="correct-default",
    by=Who(
        Phrase("either side of a delivery default, or exchange staff"),
        lambda actor, charge: charge.kind in RULES and EITHER_SIDE.includes(actor, charge),
    ),
    form=DefaultForm,
    costs=_default_costs,
)
def correct_default(actor: Actor, charge: Charge, asked: Correction, *, count: int) -> None:
    """For a default that another slip caused, such as money in that was not yet recorded."""
    delivery = charge.subject
    if count > (most := _count_committed(delivery, charge)):
        if charge.part == ODD_LOTS:
            raise Refusal(Phrase("Only %(count)s odd lots were closed out.", count=most), field="count")
        raise Refusal(Phrase("Only %(count)s warrants were not delivered.", count=most), field="count")
    change = count - _count_in_default(delivery, charge)
    if not change:
        raise Refusal(Phrase("That is what is recorded."), field="count")
    set_charges(actor, [_owed(delivery, charge, count)])
    charge.refresh_from_db()
    with statements.changing(actor, delivery.statements.get(party=charge.payer_id)) as statement:
        if charge.part == ODD_LOTS:
            statement.odd_lots_defaulted = (statement.odd_lots_defaulted or 0) + change
        else:
            statement.defaulted = (statement.defaulted or 0) + change
        statement.state = statement.state_at_the_end
