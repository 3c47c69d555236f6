"""Tenders and EFPs that are under way when delivery from their facility is suspended."""

from typing import Any

from django.db.models import Count, Exists, OuterRef, QuerySet
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from delivery.deliveries.models import Statement
from delivery.deliveries.opening import statements
from delivery.efp import services as efp_steps
from delivery.efp.models import Efp
from delivery.stranded.models import Spare, Stranded
from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from receipts.warrants import endings, journal
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import Claim, State, Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import guarding
from toolkit.actions.remedies import ENDS_A_REQUEST
from toolkit.actors import Actor
from toolkit.db.bulk import insert_rows
from toolkit.db.locking import lock
from toolkit.forms.fields import ReasonForm
from toolkit.forms.selection import name_some
from toolkit.timeline import record
from warehouses.suspensions.bars import require_running, stopping
from warehouses.suspensions.models import Stop, Suspension
from warehouses.suspensions.services import imposed, lifted


@receiver(imposed)
def stop_deliveries(actor: Actor, suspension: Suspension, **_signal: Any) -> None:
    if Stop.DELIVERY not in suspension.stops:
        return
    here = Warrant.objects.filter(suspension.reach, state=State.LIVE)
    lock(here)  # A tender made at this moment is then either seen here, or refused.
    _note_the_stranded(suspension, here)
    tendered = here.filter(claim=Claim.DELIVERY)
    for given in Statement.objects.filter(number__in=tendered.values("claim_key")).order_by("pk"):
        with statements.changing(actor, given) as statement:
            _take_back(actor, statement, lock_warrants(actor, tendered.filter(claim_key=statement.number)))
    relist_efps(actor, suspension)


def _note_the_stranded(suspension: Suspension, here: QuerySet[Warrant]) -> None:
    deliverable = here.filter(claim__in=("", Claim.DELIVERY))
    groups = deliverable.values("holder_id", "product", "valid_through").annotate(count=Count("pk"))
    Stranded.objects.bulk_create(Stranded(suspension=suspension, **group) for group in groups.order_by())
    elsewhere = Warrant.objects.filter(
        state=State.LIVE,
        claim__in=("", Claim.DELIVERY),
        holder__in=deliverable.values("holder"),
        product__in=deliverable.values("product"),
    ).exclude(facility=suspension.facility_id)
    insert_rows(
        Spare(suspension=suspension, holder_id=holder, warrant_id=key)
        for key, holder in elsewhere.values_list("pk", "holder")
    )


def _take_back(actor: Actor, statement: Statement, warrants: list[Warrant]) -> None:
    journal.move(actor, warrants, _("Taken back from delivery"), statement, **journal.UNCLAIMED)
    statement.tendered = statement.held.count()
    text = Phrase(
        "Taken back, as delivery from their facility is suspended: %(warrants)s. "
        "The seller must tender any others that it holds. It is not in default for the rest of these, "
        "if the suspension lasts into the last delivery day.",
        warrants=name_some(warrants),
    )
    record(actor, statement, text)
    notify([statement.party_id, the_exchange().pk], statement, text)


@receiver(lifted)
def ask_for_tenders_again(actor: Actor, suspension: Suspension, **_signal: Any) -> None:
    stranded = Stranded.objects.filter(
        suspension=suspension, holder=OuterRef("party"), product=OuterRef("delivery__product")
    )
    sellers = Statement.objects.filter(
        Exists(stranded), side=Statement.Side.SELLER, delivery__completed_on=None
    )
    text = Phrase(
        "Suspension %(suspension)s is lifted, and excuses no default now. Tender what is missing.",
        suspension=suspension,
    )
    for statement in sellers.select_related("delivery").order_by("pk"):
        still_stopped = stopping(Stop.DELIVERY, suspension.facility_id, statement.delivery.product)
        if (statement.tendered or 0) < statement.count and not still_stopped:
            record(actor, statement, text)
            notify([statement.party_id], statement, text)


@receiver(lifted)
def relist_efps(actor: Actor, suspension: Suspension, **_signal: Any) -> None:
    """Their last days follow from the suspensions."""
    for given in Efp.objects.filter(suspension.reach, state=Efp.State.APPROVED).order_by("pk"):
        with efp_steps.efps.changing(actor, given):
            pass


@guarding(efp_steps.join, efp_steps.approve, efp_steps.pay, efp_steps.release)
def _only_what_is_paid_for(actor: Actor, efp: Efp) -> None:
    """Or the seller would be left with both the money and the goods."""
    if not efp.paid_on:
        require_running(Stop.DELIVERY, efp.facility_id, efp.product)


def _is_held_up(actor: Actor, efp: Efp) -> None:
    if efp.paid_on or not stopping(Stop.DELIVERY, efp.facility_id, efp.product):
        raise Refusal(Phrase("No suspension holds this up."))


@efp_steps.efps.action(
    _("Give up the application"),
    name="give-up",
    done=_("Given up during a suspension"),
    by=efp_steps.THE_SELLER | efp_steps.THE_BUYER,
    states=(Efp.State.APPROVED,),
    check=_is_held_up,
    form=ReasonForm,
    danger=True,
    help=_("The seller has its warrants back. Otherwise the EFP waits until the suspension is lifted."),
    remedy=ENDS_A_REQUEST,
)
def give_up(actor: Actor, efp: Efp, *, reason: str) -> None:
    text = _("Given up during a suspension")
    endings.call_off(actor, efp, Efp.State.WITHDRAWN, text, reason)
    notify([the_exchange().pk], efp, text)
