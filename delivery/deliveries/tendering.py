"""What the parties do: sellers tender warrants, and buyers say where they want them."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.db.models.signals import post_save
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from delivery.deliveries.models import Delivery, Statement
from delivery.deliveries.opening import statements
from delivery.handover.checks import party_problems, warrant_problems
from exchange.participants.access import acts_for
from exchange.participants.models import Participant, the_exchange
from receipts.warrants import journal
from receipts.warrants.claims import SomeHeldForm, WarrantsField
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import Claim, Warrant
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit import clock
from toolkit.actions.process import Wait
from toolkit.actions.remedies import DO_IT_AGAIN, put_right_by
from toolkit.actions.waits import LAST_RESORT
from toolkit.actors import Actor, Who
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import RecordField
from toolkit.forms.selection import name_some
from warehouses.facilities.models import Capacity, Facility

OPEN = (Statement.State.OPEN,)
CHOICES = ("first", "second", "third")


def _on_side(label: Phrase, side: str) -> Who:
    return Who(label, lambda actor, one: one.side == side and acts_for(actor, one.party, one))


THE_SELLER = _on_side(Phrase("the seller or its member"), Statement.Side.SELLER)
THE_BUYER = _on_side(Phrase("the buyer or its member"), Statement.Side.BUYER)


def due(delivery: Delivery, day: date) -> Working[date]:
    """A delivery day as a deadline, with its article."""
    book = delivery.book
    citation = book.cite(book.contract.delivery_days, readings=("R20",))
    return Working(max(day, delivery.opened_on), Phrase("A delivery day of the contract"), (), citation)


def _require_in_time(actor: Actor, statement: Statement) -> None:
    last = due(statement.delivery, statement.delivery.last_day)
    if actor.day > last.value:
        raise Refusal(Phrase("The delivery period ended on %(day)s.", day=last.value), citation=last.citation)


def _require_tenders_open(actor: Actor, statement: Statement) -> None:
    _require_in_time(actor, statement)
    delivery = statement.delivery
    if (cut_off := delivery.tenders_close_at) and clock.now() > cut_off:
        message = Phrase("Tenders closed at %(hour)s:00 on %(day)s.", hour=cut_off.hour, day=cut_off.date())
        raise Refusal(message, citation=delivery.book.cite(delivery.book.settlement.tender_by))


def _require_more_due(actor: Actor, statement: Statement) -> None:
    _require_tenders_open(actor, statement)
    if statement.tendered == statement.count:
        raise Refusal(Phrase("All the warrants due are tendered."))


def _require_tendered(actor: Actor, statement: Statement) -> None:
    _require_tenders_open(actor, statement)
    if not statement.tendered:
        raise Refusal(Phrase("No warrant is tendered."))


class TenderForm(ActionForm):
    warrants = WarrantsField(help_text=_("Valid, and with storage paid, through the last delivery day."))

    def prepare(self) -> None:
        field = self.choices_of("warrants")
        if self.subject:
            field.offer(
                field.widget.offered.filter(holder=self.subject.party_id, product=self.subject.product)
            )


@statements.action(
    _("Tender warrants"),
    done=_("Warrants tendered"),
    by=THE_SELLER,
    states=OPEN,
    form=TenderForm,
    check=_require_more_due,
    remedy=put_right_by("take-back"),
)
def tender(actor: Actor, statement: Statement, *, warrants: Sequence[Warrant]) -> None:
    locked = lock_warrants(actor, warrants)
    refuse_if_any(_tender_problems(actor, statement, locked))
    claim = journal.claimed(Claim.DELIVERY, statement, the_exchange().pk)
    journal.move(actor, locked, _("Tendered for delivery"), statement, **claim)
    statement.tendered = statement.held.count()


def _tender_problems(actor: Actor, statement: Statement, warrants: list[Warrant]) -> Iterator[Problem]:
    yield from party_problems(statement.party, statement.product, actor.day)
    if others := [warrant for warrant in warrants if warrant.holder_id != statement.party_id]:
        message = Phrase(
            "%(warrants)s: not held by %(party)s.", warrants=name_some(others), party=statement.party
        )
        yield Problem(message, "warrants")
    if len(warrants) > (room := statement.count - (statement.tendered or 0)):
        yield Problem(Phrase("Name at most %(count)s: no more are due.", count=room), "warrants")
    own = [warrant for warrant in warrants if warrant.holder_id == statement.party_id]
    yield from warrant_problems(own, statement.product, statement.delivery.closes_on)


@statements.action(
    _("Take warrants back"),
    done=_("Warrants taken back"),
    by=THE_SELLER,
    states=OPEN,
    form=SomeHeldForm,
    check=_require_tendered,
    help=_("Tender others in their place, or you will be in default for them."),
    remedy=put_right_by("tender"),
)
def take_back(actor: Actor, statement: Statement, *, warrants: Sequence[Warrant] = ()) -> None:
    locked = lock_warrants(actor, warrants or statement.held)
    if others := [warrant for warrant in locked if warrant.claim_key != statement.number]:
        message = Phrase("%(warrants)s: not held under %(case)s.", warrants=name_some(others), case=statement)
        raise Refusal(message, field="warrants")
    journal.move(actor, locked, _("Taken back from delivery"), statement, **journal.UNCLAIMED)
    statement.tendered = statement.held.count()


class IntentionForm(ActionForm):
    first = RecordField(Facility, label=_("First choice of facility"))
    second = RecordField(Facility, label=_("Second choice"), required=False)
    third = RecordField(Facility, label=_("Third choice"), required=False)

    def prepare(self) -> None:
        if self.subject:
            approved = Capacity.objects.filter(product=self.subject.product).values("facility")
            for name in CHOICES:
                self.choices_of(name).narrow(pk__in=approved)


@statements.action(
    _("State preferred facilities"),
    name="prefer",
    done=_("Intention stated"),
    by=THE_BUYER,
    states=OPEN,
    form=IntentionForm,
    check=_require_in_time,
    help=_("Earlier intentions are served first. Changing yours moves you to the back of the queue."),
    remedy=DO_IT_AGAIN,
)
def state_intention(
    actor: Actor,
    statement: Statement,
    *,
    first: Facility,
    second: Facility | None = None,
    third: Facility | None = None,
) -> None:
    refuse_if_any(party_problems(statement.party, statement.product, actor.day))
    preferred = list(dict.fromkeys(facility.code for facility in (first, second, third) if facility))
    if preferred != statement.preferred:
        statement.preferred, statement.intended_at = preferred, clock.now()


def awaiting_the_commit(delivery: Delivery) -> Wait:
    """Not listed, because the delivery itself is in the exchange's worklist."""
    return Wait(None, due=due(delivery, delivery.last_day), otherwise=LAST_RESORT)


def _tender_task(delivery: Delivery) -> Phrase:
    if cut_off := delivery.tenders_close_at:
        return Phrase("Tender warrants for delivery, by %(hour)s:00", hour=cut_off.hour)
    return Phrase("Tender warrants for delivery")


@statements.waits
def _waits(statement: Statement) -> Iterator[Wait]:
    if statement.state != Statement.State.OPEN:
        return
    delivery, party = statement.delivery, statement.party
    day, go_ahead = due(delivery, delivery.first_day), ("propose",)
    yield awaiting_the_commit(delivery)
    if not statement.count or any(party_problems(party, statement.product, delivery.closes_on)):
        return
    if statement.side == Statement.Side.SELLER:
        if statement.tendered != statement.count:
            yield Wait(_tender_task(delivery), party.pk, day, tender, otherwise=go_ahead)
        return
    if not statement.intended_at:
        yield Wait(_("State your preferred facilities"), party.pk, day, state_intention, otherwise=go_ahead)
    label = _("Have the payment for goods in the settlement reserve")
    yield Wait(label, party.member_id or party.pk, due(delivery, delivery.last_day), otherwise=go_ahead)


@receiver(post_save, sender=Participant)
def follow_the_register(instance: Participant, created: bool, **_signal: Any) -> None:
    """A party whose bar is lifted must hear of its tasks while there is still time."""
    if not created:
        for statement in Statement.objects.filter(party=instance, state=Statement.State.OPEN):
            statements.refresh(statement, clock.today())
