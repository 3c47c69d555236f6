"""Every step of a freeze rests on an uploaded legal document, except its running out."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE, HOLDING_ROLES, OPERATING_ROLES, party, role
from exchange.participants.forms import CounterpartyField
from exchange.participants.models import Participant, the_exchange
from receipts.freezes.models import Freeze
from receipts.warrants import claims, endings
from receipts.warrants.models import Warrant
from rulebook.errors import Problem, Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField
from toolkit.forms.uploads import UploadField
from toolkit.timeline import record

freezes = Process(Freeze)
State = Freeze.State
WARNING_DAYS = 7
ANY_FACILITY = role(Phrase("a facility's staff"), *OPERATING_ROLES)
KEEPER = EXCHANGE | party(Phrase("the facility that recorded the freeze"), "recorder")


class OrderForm(ActionForm):
    reference = forms.CharField(label=_("Document number"), max_length=80)
    document = UploadField(label=_("Legal document"))


class FreezeForm(OrderForm):
    field_order = ["warrants", "authority"]

    warrants = claims.WarrantsField(spot_too=True)
    authority = forms.CharField(label=_("Ordered by"), max_length=120)
    ends_on = DayField(
        label=_("Frozen through"), required=False, help_text=_("Blank if the order sets no end.")
    )


@freezes.start(_("Freeze"), done=_("Frozen"), by=EXCHANGE | ANY_FACILITY, form=FreezeForm)
def freeze_warrants(
    actor: Actor,
    *,
    warrants: Sequence[Warrant],
    authority: str,
    reference: str,
    document: Any,
    ends_on: date | None = None,
) -> Freeze:
    exchange = the_exchange()
    terms = {"authority": authority, "reference": reference, "ends_on": ends_on}
    freeze, warrants = claims.draft(
        actor, Freeze, warrants, as_holder=False, recorder_id=actor.party_id or exchange.pk, **terms
    )
    problems = []
    if ends_on and ends_on < actor.day:
        problems.append(Problem(Phrase("%(day)s has already passed.", day=ends_on), "ends_on"))
    if actor.party_id == freeze.owner_id:
        problems.append(Problem(Phrase("The exchange records a freeze of your own warrants."), "warrants"))
    claims.take(actor, freeze, warrants, _("Frozen"), claimant=exchange, problems=problems)
    attach(actor, freeze, _("Freezing order"), document)
    endings.tell(actor, freeze, Phrase("Frozen by order of %(authority)s.", authority=authority), exchange.pk)
    return freeze


class ExtendForm(OrderForm):
    ends_on = DayField(label=_("Frozen through"))


def _has_an_end(actor: Actor, freeze: Freeze) -> None:
    if not freeze.ends_on:
        raise Refusal(Phrase("This freeze has no end to extend."))


@freezes.action(
    _("Extend"), done=_("Extended"), by=KEEPER, states=Freeze.HOLDING, form=ExtendForm, check=_has_an_end
)
def extend(actor: Actor, freeze: Freeze, *, ends_on: date, reference: str, document: Any) -> None:
    if freeze.ends_on and ends_on <= freeze.ends_on:
        raise Refusal(Phrase("Give a day after %(day)s.", day=freeze.ends_on), field="ends_on")
    freeze.ends_on, freeze.warned = ends_on, False
    attach(actor, freeze, _("Order to extend"), document)
    endings.tell(actor, freeze, Phrase("The freeze now runs through %(day)s.", day=ends_on))


class LiftForm(OrderForm, claims.SomeHeldForm):
    pass


@freezes.action(_("Unfreeze"), done=_("Unfrozen"), by=KEEPER, states=Freeze.HOLDING, form=LiftForm)
def unfreeze(
    actor: Actor, freeze: Freeze, *, reference: str, document: Any, warrants: Sequence[Warrant] = ()
) -> None:
    endings.set_free(actor, freeze, _("Unfrozen"), warrants)
    attach(actor, freeze, _("Order to unfreeze"), document)
    if not freeze.held.exists():
        freeze.state = State.LIFTED


class ExecuteForm(LiftForm):
    recipient = CounterpartyField(*HOLDING_ROLES, label=_("Hand to"), help_text=_("The participant's code."))


@freezes.action(
    _("Transfer by order"),
    done=_("Transferred by order"),
    by=EXCHANGE,
    states=Freeze.HOLDING,
    form=ExecuteForm,
    danger=True,
    help=_("Title passes at once."),
)
def execute(
    actor: Actor,
    freeze: Freeze,
    *,
    recipient: Participant,
    reference: str,
    document: Any,
    warrants: Sequence[Warrant] = (),
) -> None:
    endings.hand_over(actor, freeze, recipient, _("Transferred by order"), warrants)
    attach(actor, freeze, _("Order to transfer"), document)
    if not freeze.held.exists():
        freeze.state = State.EXECUTED


def _warn(actor: Actor, freeze: Freeze) -> None:
    freeze.warned = True
    text = Phrase("The freeze runs out as %(day)s ends, unless it is extended.", day=freeze.ends_on)
    endings.tell(actor, freeze, text, the_exchange().pk)


def _run_out(actor: Actor, freeze: Freeze) -> None:
    text = _("The freeze ran out")
    record(actor, freeze, text)
    endings.call_off(actor, freeze, State.ENDED, text)


@freezes.waits
def _waits(freeze: Freeze) -> Iterator[Wait]:
    if freeze.state == State.ACTIVE and freeze.ends_on:
        if not freeze.warned:
            yield Wait(None, due=freeze.ends_on - WARNING_DAYS * DAY, then=_warn)
        yield Wait(None, due=freeze.ends_on, then=_run_out)
