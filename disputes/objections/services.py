from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.db.models import Max
from django.utils.translation import gettext_lazy as _

from disputes.objections.models import Objection
from exchange.calendar.current import calendar
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_OWNER, Role, party
from exchange.participants.forms import PartyField
from exchange.participants.models import Participant
from receipts.pickups.application import pickups
from receipts.pickups.models import Pickup
from rulebook.errors import Refusal
from rulebook.objections import last_day
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.process import Process, Wait
from toolkit.actors import Actor
from toolkit.db.records import about
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import NoteField, ReasonForm
from toolkit.forms.uploads import UploadField
from toolkit.wording import Text

objections = Process(Objection)
State = Objection.State
THE_CLAIMANT = party(Phrase("the claimant or its member"), "claimant")


class ObjectionForm(ActionForm):
    statement = NoteField(label=_("What is wrong"))
    inspector = PartyField(Role.INSPECTOR, label=_("Designated inspector"))
    report_number = forms.CharField(label=_("Report number"), max_length=60)
    report = UploadField(label=_("Inspector's report"))
    goods_in_place = forms.BooleanField(label=_("The goods are still at the pickup site"), required=False)


def _last_day(actor: Actor, pickup: Pickup) -> Working[date]:
    """While goods are still leaving, the period has not begun, and today is its earliest start."""
    handover = pickup.shipments.aggregate(day=Max("day"))["day"]
    if handover is None:
        raise Refusal(Phrase("No goods have been handed over."))
    start = actor.day if pickup.state == Pickup.State.CONFIRMED else handover
    return last_day(pickup.book, calendar(), Objection.Kind.FACTORY, start)


def _in_time(actor: Actor, pickup: Pickup) -> None:
    limit = _last_day(actor, pickup)
    if actor.day > limit.value:
        message = Phrase("The last day to object was %(day)s. The goods count as agreed.", day=limit.value)
        raise Refusal(message, citation=limit.citation)


@pickups.action(
    _("Object to the quality"),
    name="object",
    done=_("Objection filed"),
    by=THE_OWNER,
    states=(*Pickup.RUNNING, Pickup.State.COMPLETED, Pickup.State.TERMINATED),
    check=_in_time,
    form=ObjectionForm,
)
def file_objection(
    actor: Actor,
    pickup: Pickup,
    *,
    statement: str,
    inspector: Participant,
    report_number: str,
    report: Any,
    goods_in_place: bool = False,
) -> Objection:
    rule = pickup.book.objection_rule(Objection.Kind.FACTORY)
    if rule.goods_in_place and not goods_in_place:
        message = Phrase("The goods must still be at the pickup site.")
        raise Refusal(message, field="goods_in_place", citation=pickup.book.cite(rule))
    objection = Objection(
        **about(pickup),
        kind=Objection.Kind.FACTORY,
        product=pickup.product,
        claimant=pickup.owner,
        respondent=pickup.facility.operator,
        inspector=inspector,
        report_number=report_number,
        statement=statement,
        last_day=_last_day(actor, pickup),
    )
    objections.open(actor, objection, _("Objection filed"))
    attach(actor, objection, _("Inspector's report"), report)
    notify([objection.respondent_id], objection, _("An objection has been filed against your goods."))
    return objection


@objections.action(_("Uphold"), done=_("Upheld"), by=EXCHANGE, states=(State.FILED,), form=ReasonForm)
def uphold(actor: Actor, objection: Objection, *, reason: str) -> None:
    _close(objection, State.UPHELD, reason, _("The objection was upheld."))


@objections.action(
    _("Dismiss"), done=_("Dismissed"), by=EXCHANGE, states=(State.FILED,), form=ReasonForm, danger=True
)
def dismiss(actor: Actor, objection: Objection, *, reason: str) -> None:
    _close(objection, State.DISMISSED, reason, _("The objection was dismissed."))


@objections.action(_("Withdraw"), done=_("Withdrawn"), by=THE_CLAIMANT, states=(State.FILED,), danger=True)
def withdraw(actor: Actor, objection: Objection) -> None:
    _close(objection, State.WITHDRAWN, "", _("The objection was withdrawn."))


def _close(objection: Objection, state: str, ruling: str, news: Text) -> None:
    objection.state, objection.ruling = state, ruling
    notify([objection.claimant_id, objection.respondent_id], objection, news)


@objections.waits
def _waits(objection: Objection) -> Iterator[Wait]:
    if objection.state == State.FILED:
        yield Wait(_("Rule on the objection"))
