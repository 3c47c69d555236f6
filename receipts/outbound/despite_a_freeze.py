"""The two loads that the exchange lets past a freeze: the court's own, and one that left before it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from receipts.freezes.forms import OrderForm
from receipts.freezes.layers import freezes, restate
from receipts.freezes.models import Freeze, QueuePlace
from receipts.outbound.application import State, outbounds
from receipts.outbound.loading import HandoverForm, LoadForm, load_truck
from receipts.outbound.models import Outbound
from receipts.warrants import claims, endings, journal
from receipts.warrants.models import FROZEN, Warrant
from receipts.warrants.standstill import is_frozen, standstills_of, take_stock
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.documents import attach
from toolkit.forms.fields import DayField
from toolkit.forms.selection import SelectionField, name_some
from toolkit.timeline import record
from toolkit.wording import Text
from warehouses.inspections.services import call_off_unreported
from warehouses.transport import VehicleField

UNDONE_BY = ("outbound-loads/amend", "outbound-loads/strike-out", "freezes/reinstate")


@contextmanager
def _freezes_set_aside(
    actor: Actor, outbound: Outbound, frozen: Sequence[Warrant], text: Text, *, by_order: bool
) -> Iterator[None]:
    """For one load. The freezes then hold what is still there, and give up what has gone."""
    in_force = journal.by_freeze(frozen)
    journal.move_by_order(actor, frozen, text, outbound, overlying_freeze="")
    yield
    staying = {warrant.pk: warrant for warrant in claims.lock_held(actor, outbound)}
    for number, some in in_force.items():
        if kept := [staying[one.pk] for one in some if one.pk in staying]:
            journal.move_by_order(actor, kept, _("Frozen"), outbound, overlying_freeze=number)
    gone = [warrant for warrant in frozen if warrant.pk not in staying]
    for given in Freeze.objects.filter(number__in=in_force).order_by("pk"):
        its_own = [one for one in in_force[given.number] if one in gone]
        _give_up(actor, given, its_own, text, Freeze.State.EXECUTED if by_order else Freeze.State.LIFTED)
    places = QueuePlace.objects.filter(warrant__in=gone, overtaken=False)
    for given in Freeze.objects.filter(pk__in=places.values("freeze")).order_by("pk"):
        its_own = [place.warrant for place in places.filter(freeze=given).select_related("warrant")]
        places.filter(freeze=given).delete()
        _give_up(actor, given, its_own, text, Freeze.State.OVERTAKEN if by_order else Freeze.State.LIFTED)
    take_stock(actor, outbound)


def _give_up(actor: Actor, given: Freeze, gone: Sequence[Warrant], text: Text, ending: str) -> None:
    if gone:
        with freezes.changing(actor, given) as freeze:
            news = endings.with_warrants(text, gone)
            record(actor, freeze, news)
            endings.tell(actor, freeze, news)
            restate(freeze, ending)


def _require_frozen(_actor: Actor, outbound: Outbound) -> None:
    if not is_frozen(outbound):
        raise Refusal(Phrase("None of its warrants is frozen."))


def _require_begun(actor: Actor, outbound: Outbound) -> None:
    _require_frozen(actor, outbound)
    if not outbound.has_begun:
        raise Refusal(Phrase("Nothing has left, so transfer the warrants by order under their freeze."))


class ByOrderForm(HandoverForm, OrderForm):
    field_order = ("warrants", "received_by", "vehicle", "reference", "document")

    warrants = SelectionField(Warrant, label=_("Warrants"))
    received_by = forms.CharField(label=_("Received for the court by"), max_length=60)
    vehicle = VehicleField()

    def prepare(self) -> None:
        self.suit(self.subject.book)
        frozen = self.subject.held.filter(FROZEN)
        self.choices_of("warrants").offer(frozen.select_related("facility").order_by("pk"))


@outbounds.action(
    _("Hand the rest over by order"),
    done=_("Handed over by order"),
    by=EXCHANGE,
    states=(State.APPROVED, State.VERIFIED),
    form=ByOrderForm,
    check=_require_begun,
    danger=True,
    help=_("Enter this as the court takes what is left of frozen warrants. It cancels them."),
    remedy=put_right_by(*UNDONE_BY),
)
def hand_over_by_order(
    actor: Actor,
    outbound: Outbound,
    *,
    warrants: Sequence[Warrant],
    received_by: str,
    reference: str,
    document: Any,
    **truck: Any,
) -> Reply:
    named = claims.lock_held(actor, outbound, warrants)
    if free := [warrant for warrant in named if not warrant.frozen]:
        raise Refusal(Phrase("%(warrants)s: not frozen.", warrants=name_some(free)), field="warrants")
    is_all = len(named) == outbound.held.count()
    if outbound.book.liquid and not is_all:
        message = Phrase("A tank's warrants are one pool. Stop the outbound first, to free the untouched.")
        raise Refusal(message, field="warrants")
    if is_all:
        call_off_unreported(actor, outbound, Phrase("Handed over by order"))
    attach(actor, outbound, _("Order to transfer"), document)
    rest = {"last": True} if outbound.book.liquid else {"pieces": [warrant.number for warrant in named]}
    facts: dict[str, Any] = {**truck, **rest, "driver": received_by}
    with _freezes_set_aside(actor, outbound, named, _("Handed over by order"), by_order=True):
        return load_truck.run(actor, outbound, **facts)


class LateLoadForm(CorrectionForm, LoadForm):
    day = DayField(label=_("Left on"))

    def prepare(self) -> None:
        super().prepare()
        self.order_fields(["day"])

    def inputs(self) -> dict[str, Any]:
        return {name: value for name, value in super().inputs().items() if value is not False}


@correction(
    outbounds,
    _("Log a load that left before the freeze"),
    name="log-late",
    by=THE_OWNER | THE_FACILITY | EXCHANGE,
    states=(State.VERIFIED,),
    form=LateLoadForm,
    check=_require_frozen,
    costs=for_the_exchange,
    help=_("The exchange decides. The freeze then holds only what is still there."),
    remedy=put_right_by("corrections/withdraw", *UNDONE_BY),
)
def log_late(actor: Actor, outbound: Outbound, asked: Correction, *, day: date, **truck: Any) -> None:
    assert outbound.checked_on
    frozen_on = standstills_of(outbound)[-1].since
    if not outbound.checked_on <= day <= frozen_on:
        message = Phrase(
            "Give a day from %(first)s, when the collector was checked, to %(last)s, when the freeze began.",
            first=outbound.checked_on,
            last=frozen_on,
        )
        raise Refusal(message, field="day")
    frozen = [warrant for warrant in claims.lock_held(actor, outbound) if warrant.frozen]
    with _freezes_set_aside(actor, outbound, frozen, _("Goods had left before the freeze"), by_order=False):
        load_truck.run(actor, outbound, day=day, **truck)
