"""Every step of a freeze rests on an uploaded legal document, except its running out."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE, OPERATING_ROLES, is_exchange, party, role
from exchange.participants.models import the_exchange
from receipts.freezes import checking
from receipts.freezes.execution import ExecuteForm as ExecuteForm
from receipts.freezes.execution import execute as execute
from receipts.freezes.forms import LiftForm, OrderForm
from receipts.freezes.layers import State, freezes, lay, lift, lock_covered, lock_with_cases, restate
from receipts.freezes.models import Freeze
from receipts.warrants import claims, endings, journal
from receipts.warrants.models import State as WarrantState
from receipts.warrants.models import Warrant
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.documents import attach
from toolkit.forms.fields import DayField, ReasonForm
from toolkit.timeline import record

WARNING_DAYS = 7
ANY_FACILITY = role(Phrase("a facility's staff"), *OPERATING_ROLES)
KEEPER = EXCHANGE | party(Phrase("the facility that recorded the freeze"), "recorder")


class FreezeForm(OrderForm):
    field_order = ["warrants", "authority"]

    warrants = claims.WarrantsField(spot_too=True, claimed_too=True)
    authority = forms.CharField(label=_("Ordered by"), max_length=120)
    ends_on = DayField(
        label=_("Frozen through"), required=False, help_text=_("Blank if the order sets no end.")
    )


@freezes.start(
    _("Freeze"),
    done=_("Frozen"),
    by=EXCHANGE | ANY_FACILITY,
    form=FreezeForm,
    help=_("It lies over any claim on the warrants, and queues behind any earlier freeze."),
    remedy=put_right_by("void", "correct", "unfreeze"),
)
def freeze_warrants(
    actor: Actor,
    *,
    warrants: Sequence[Warrant],
    authority: str,
    reference: str,
    document: Any,
    ends_on: date | None = None,
) -> Freeze:
    exchange, holders = the_exchange(), {warrant.holder_id for warrant in warrants}
    terms = {"authority": authority, "reference": reference, "ends_on": ends_on}
    freeze, warrants = claims.draft(
        actor,
        Freeze,
        lock_with_cases(actor, warrants),
        as_holder=False,
        recorder_id=actor.party_id or exchange.pk,
        **terms,
    )
    problems = []
    if freeze.owner_id not in holders:
        message = Phrase("The warrants have just changed hands. Check whom the order is against.")
        problems.append(Problem(message, "warrants"))
    if ends_on and ends_on < actor.day:
        problems.append(Problem(Phrase("%(day)s has already passed.", day=ends_on), "ends_on"))
    if actor.party_id == freeze.owner_id:
        problems.append(Problem(Phrase("The exchange records a freeze of your own warrants."), "warrants"))
    refuse_if_any(
        [*journal.obstacles(one for one in warrants if one.state == WarrantState.CANCELLED), *problems]
    )
    checking.require_new(freeze, warrants, "reference")
    if not is_exchange(actor):
        checking.require_not_struck_out(freeze, warrants)
    freeze.save()
    lay(actor, freeze, warrants, _("Frozen"))
    attach(actor, freeze, _("Freezing order"), document)
    if freeze.state == State.QUEUED:
        news = Phrase("An order of %(authority)s is queued behind an earlier freeze.", authority=authority)
    else:
        news = Phrase("Frozen by order of %(authority)s.", authority=authority)
    endings.tell(actor, freeze, news, exchange.pk)
    if not is_exchange(actor) and checking.could_suit_the_facility(freeze, warrants):
        checking.put_to_the_exchange(actor, freeze)
    freeze.save()
    return freeze


class ExtendForm(OrderForm):
    ends_on = DayField(label=_("Frozen through"))


def _has_an_end(actor: Actor, freeze: Freeze) -> None:
    if not freeze.ends_on:
        raise Refusal(Phrase("This freeze has no end to extend."))


@freezes.action(
    _("Extend"),
    done=_("Extended"),
    by=KEEPER,
    states=Freeze.OPEN,
    form=ExtendForm,
    check=_has_an_end,
    remedy=put_right_by("correct"),
)
def extend(actor: Actor, freeze: Freeze, *, ends_on: date, reference: str, document: Any) -> None:
    if freeze.ends_on and ends_on <= freeze.ends_on:
        raise Refusal(Phrase("Give a day after %(day)s.", day=freeze.ends_on), field="ends_on")
    freeze.ends_on, freeze.warned = ends_on, False
    attach(actor, freeze, _("Order to extend"), document)
    endings.tell(actor, freeze, Phrase("The freeze now runs through %(day)s.", day=ends_on))
    if not is_exchange(actor) and checking.could_suit_the_facility(freeze, list(freeze.covered)):
        checking.put_to_the_exchange(actor, freeze)


@freezes.action(
    _("Unfreeze"),
    done=_("Unfrozen"),
    by=KEEPER,
    states=Freeze.OPEN,
    form=LiftForm,
    remedy=put_right_by("reinstate"),
)
def unfreeze(
    actor: Actor, freeze: Freeze, *, reference: str, document: Any, warrants: Sequence[Warrant] = ()
) -> None:
    named = lock_covered(actor, freeze, warrants)
    lift(actor, freeze, named, _("Unfrozen"))
    attach(actor, freeze, _("Order to unfreeze"), document)
    endings.tell(actor, freeze, endings.with_warrants(_("Unfrozen"), named), the_exchange().pk)
    restate(freeze, State.LIFTED)


def _needs_confirming(actor: Actor, freeze: Freeze) -> None:
    if not freeze.unchecked_since and (freeze.ends_on or freeze.state not in Freeze.OPEN):
        raise Refusal(Phrase("This freeze awaits no check."))


@freezes.action(
    _("Confirm the order"),
    done=_("Confirmed with the authority"),
    by=EXCHANGE,
    states=(*Freeze.OPEN, State.LIFTED, State.ENDED),
    form=ReasonForm,
    check=_needs_confirming,
    help=_("Once the authority says that it is genuine. An order with no end is checked again in a year."),
    remedy=put_right_by("unfreeze", "correct", "void"),
)
def confirm(actor: Actor, freeze: Freeze, *, reason: str) -> None:
    if freeze.unchecked_since:
        endings.tell(actor, freeze, _("Confirmed with the authority"))
    freeze.confirmed_on, freeze.unchecked_since = actor.day, None


def _warn(actor: Actor, freeze: Freeze) -> None:
    freeze.warned = True
    text = Phrase("The freeze runs out as %(day)s ends, unless it is extended.", day=freeze.ends_on)
    endings.tell(actor, freeze, text, the_exchange().pk)


def run_out(actor: Actor, freeze: Freeze) -> None:
    text = _("The freeze ran out")
    record(actor, freeze, text)
    lift(actor, freeze, lock_covered(actor, freeze), text)
    freeze.state = State.ENDED
    endings.tell(actor, freeze, text)


@freezes.waits
def _waits(freeze: Freeze) -> Iterator[Wait]:
    if freeze.state in Freeze.OPEN and freeze.ends_on:
        if not freeze.warned:
            yield Wait(None, due=freeze.ends_on - WARNING_DAYS * DAY, then=_warn)
        yield Wait(None, due=freeze.ends_on, then=run_out)
    elif freeze.state in Freeze.OPEN:
        label = _("Ask the authority whether its freeze still stands")
        yield Wait(label, None, freeze.looked_at_on, confirm, quiet=True, otherwise=("void",))
