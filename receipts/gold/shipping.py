"""Taking gold out: the exchange picks the vault, the bars and the day, and the owner must come in time."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.notices.services import notify
from exchange.participants.access import ANY_HOLDER, EXCHANGE, acts_for
from receipts.gold.bars import FREE, allocate
from receipts.gold.drawing import draw_on_purchases
from receipts.gold.purchases import bullion_products
from receipts.outbound.application import (
    THE_KEEPER,
    CollectorForm,
    GateForm,
    State,
    lodge,
    outbounds,
    require_collectable,
)
from receipts.outbound.models import Outbound
from receipts.outbound.password import challenge_collector
from receipts.outbound.settlement import charge, settle_weight
from receipts.outbound.waiting import awaits_first_bar, last_collection_day
from receipts.warrants import claims, journal
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import Warrant
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.gold import bullion_rules
from rulebook.periods import deadline
from rulebook.schema.bullion import BullionRules
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.action import Reply
from toolkit.actions.process import Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor, NotAllowed
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, RecordField
from toolkit.forms.selection import SelectionField
from toolkit.timeline import record
from warehouses.facilities.models import Facility
from warehouses.pieces.models import Piece
from warehouses.tariffs.models import FeeKind


def rules_of(outbound: Outbound) -> BullionRules:
    return bullion_rules(outbound.book)


def last_shipping_day(outbound: Outbound) -> Working[date]:
    rule = rules_of(outbound).shipping_day
    return deadline(
        outbound.book, calendar(), rule, outbound.opened_on, label=Phrase("Applied on"), field="day"
    )


def _regions_with_vaults(products: Sequence[str]) -> list[str]:
    vaults = Facility.objects.filter(capacities__product__in=products, kind=Facility.Kind.WAREHOUSE)
    return sorted(set(vaults.values_list("region", flat=True)))


class GoldForm(CollectorForm):
    field_order = ("warrants", "region", "general_taxpayer")

    warrants = claims.WarrantsField(help_text=_("Of one holder, at any vaults."))
    region = forms.ChoiceField(label=_("Place of collection"))
    general_taxpayer = forms.BooleanField(
        label=_("The owner is a general VAT taxpayer (一般纳税人)"), required=False, initial=True
    )

    def prepare(self) -> None:
        products, warrants = bullion_products(self.actor.day), self.choices_of("warrants")
        warrants.offer(warrants.widget.offered.filter(product__in=products))
        self.choices_of("region").choices = [(name, name) for name in _regions_with_vaults(products)]
        method = self.choices_of("method")
        method.choices = [choice for choice in method.choices if choice[0] != Outbound.Method.SHIPMENT]
        self.fields["collector"].help_text = ""
        del self.fields["ship_to"]


@outbounds.start(
    _("Apply to take gold out"),
    name="gold",
    done=_("Applied for"),
    by=ANY_HOLDER,
    form=GoldForm,
    help=_("The exchange picks the vault, the bars and the shipping day. The pickup password is shown once."),
    remedy=put_right_by("withdraw", "recall-notice", "change-collector"),
)
def apply_for_gold(
    actor: Actor, *, warrants: Sequence[Warrant], region: str, general_taxpayer: bool = True, **collector: Any
) -> Reply:
    locked = lock_warrants(actor, warrants)
    kinds = {(warrant.holder_id, warrant.product) for warrant in locked}
    if len(kinds) != 1 or locked[0].product not in bullion_products(actor.day):
        raise Refusal(Phrase("Name gold warrants of one holder."), field="warrants")
    first = locked[0]
    if not acts_for(actor, first.holder):
        raise NotAllowed(
            Phrase("Only the holder of the warrants, or its member, can do this."), field="warrants"
        )
    outbound = Outbound(
        **collector,
        state=State.ALLOCATING,
        owner=first.holder,
        facility=first.facility,
        product=first.product,
        count=len(locked),
        quantity=sum(warrant.quantity for warrant in locked),
        region=region,
        general_taxpayer=general_taxpayer,
    )
    return lodge(actor, outbound, locked, _application_problems(outbound))


def _application_problems(outbound: Outbound) -> Iterator[Problem]:
    book = outbound.book
    if outbound.owner.natural_person and (rule := book.contract.bars_natural_persons):
        yield Problem(Phrase("A natural person cannot take delivery."), "warrants", book.cite(rule))
    if outbound.region not in _regions_with_vaults([outbound.product]):
        yield Problem(Phrase("There is no vault in %(place)s.", place=outbound.region), "region")
    if outbound.method == Outbound.Method.SHIPMENT:
        message = Phrase("Gold is collected at the vault.")
        yield Problem(message, "method", book.cite(rules_of(outbound).collection))


class NoticeForm(ActionForm):
    # The warrants named may be other owners'.
    private = ("bars_of",)

    vault = RecordField(Facility, Q(kind=Facility.Kind.WAREHOUSE), label=_("Vault"))
    shipping_day = DayField(label=_("Shipping day"))
    bars_of = SelectionField(
        Warrant,
        label=_("Ship the bars now under these warrants"),
        required=False,
        help_text=_("Name none for the owner's own bars in that vault, then the oldest free ones."),
    )

    def prepare(self) -> None:
        outbound = self.subject
        self.choices_of("vault").narrow(region=outbound.region)
        pool = Warrant.objects.filter(
            FREE | Q(claim_key=outbound.number), product=outbound.product, facility__region=outbound.region
        )
        self.choices_of("bars_of").offer(pool.select_related("facility").order_by("pk"))


@outbounds.action(
    _("Give the shipping notice"),
    done=_("Shipping notice given"),
    by=EXCHANGE,
    states=(State.ALLOCATING,),
    form=NoticeForm,
    help=_("This settles the over-short on the bars picked, and charges the transport fee."),
    remedy=put_right_by("recall-notice", "correct-weight"),
)
def give_notice(
    actor: Actor, outbound: Outbound, *, vault: Facility, shipping_day: date, bars_of: Sequence[Warrant] = ()
) -> None:
    refuse_if_any(_notice_problems(actor, outbound, vault, shipping_day))
    warrants = allocate(actor, outbound, vault, bars_of)
    outbound.state, outbound.facility = State.APPROVED, vault
    outbound.notified_on, outbound.shipping_day = actor.day, shipping_day
    outbound.weight = sum(warrant.weight for warrant in warrants)
    draw_on_purchases(actor, outbound)  # First, since it decides who invoices the over-short.
    settle_weight(actor, outbound, warrants)
    charge(actor, outbound, FeeKind.TRANSPORT)
    text = Phrase(
        "The gold is to be collected at %(vault)s from %(first)s through %(last)s.",
        vault=vault,
        first=shipping_day,
        last=last_collection_day(outbound).value,
    )
    notify([outbound.owner_id, vault.operator_id], outbound, text)


def _notice_problems(actor: Actor, outbound: Outbound, vault: Facility, day: date) -> Iterator[Problem]:
    latest, today = last_shipping_day(outbound), calendar().working_day_on_or_after(actor.day)
    if vault.region != outbound.region:
        yield Problem(Phrase("Pick a vault in %(place)s.", place=outbound.region), "vault", latest.citation)
    if not calendar().is_working_day(actor.day):
        yield Problem(Phrase("A shipping notice is given on a working day."), None, latest.citation)
    # An exchange that is late still has to ship, and at once.
    last = max(latest.value, today)
    if not (today <= day <= last and calendar().is_working_day(day)):
        message = Phrase("Pick a working day from %(first)s through %(last)s.", first=today, last=last)
        yield Problem(message, "shipping_day", latest.citation)


def _lapse(actor: Actor, outbound: Outbound) -> None:
    claims.release(actor, outbound, _("Cancelled: the gold was not collected in time"), **journal.CANCELLED)
    outbound.state, outbound.ready_on = State.LAPSED, None
    text = _("Nobody came in time. The warrants are cancelled, and the bars are now the owner's spot goods.")
    source = outbound.book.cite(rules_of(outbound).uncollected_turns_to_spot)
    record(actor, outbound, text, [(Phrase("Rule"), source.phrase())])
    notify([outbound.owner_id, outbound.facility.operator_id], outbound, text)


@outbounds.action(
    _("Hand over the spot bars"),
    done=_("Spot bars handed over"),
    by=THE_KEEPER,
    remedy=put_right_by("deny-spot-handover"),
    states=(State.LAPSED,),
    form=GateForm,
    check=require_collectable,
    challenge=challenge_collector,
    help=_("The owner and the vault settle the costs of spot bars between themselves."),
)
def hand_over_spot(actor: Actor, outbound: Outbound, *, password: str, collector_id: str) -> None:
    bars_under(outbound).update(in_stock=False, left_on=actor.day)
    outbound.state, outbound.checked_on, outbound.handed_over_on = State.SPOT_TAKEN, actor.day, actor.day
    notify([outbound.owner_id], outbound, _("Spot bars handed over"))


def bars_under(outbound: Outbound) -> QuerySet[Piece]:
    return Piece.objects.filter(warrants__warrant__in=outbound.warrants)


@outbounds.waits
def _waits(outbound: Outbound) -> Iterator[Wait]:
    if outbound.state == State.ALLOCATING:
        label = _("Pick the vault, the bars and the shipping day")
        yield Wait(label, None, last_shipping_day(outbound), give_notice, otherwise=("withdraw",))
    elif awaits_first_bar(outbound):
        yield Wait(_("Collect the gold"), outbound.owner_id, last_collection_day(outbound), then=_lapse)
