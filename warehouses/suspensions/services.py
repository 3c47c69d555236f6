"""The exchange suspends a facility, or one product there, and lifts that again."""

from collections.abc import Callable, Iterable, Sequence

from django import forms
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY
from exchange.products import ProductField
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import NoteField, ReasonForm, RecordField
from warehouses.facilities.models import Facility
from warehouses.suspensions.models import Stop, Suspension

State = Suspension.State
suspensions = Process(Suspension, ends=(State.LIFTED,), rests=(State.IN_FORCE,))
imposed = Signal()
"""Sent with `actor` and the saved `suspension`, for the business that is under way."""
lifted = Signal()
"""The same, once it is saved as lifted. Another may still be in force."""
AFFECTED: list[Callable[[Suspension], Iterable[int | None]]] = []
"""Each gives the keys of participants who have goods or business within a suspension's reach."""


class SuspensionForm(ActionForm):
    facility = RecordField(Facility, label=_("Facility"))
    product = ProductField(required=False, help_text=_("Name none for all."))
    stops = forms.MultipleChoiceField(
        label=_("What stops"), choices=Stop.choices, widget=forms.CheckboxSelectMultiple
    )
    reason = NoteField(label=_("Reason"), help_text=_("Every participant can read it."))


@suspensions.start(
    _("Suspend a facility"),
    done=_("Suspension imposed"),
    by=EXCHANGE,
    form=SuspensionForm,
    danger=True,
    help=_(
        "It takes effect at once, also on business that is under way. Owners can still take their goods out, "
        "and lose no deposit by it."
    ),
    remedy=put_right_by("lift", "ask-to-lift"),
)
def suspend(
    actor: Actor, *, facility: Facility, stops: Sequence[str], reason: str, product: str = ""
) -> Suspension:
    possible = [one for one in Stop.values if one != Stop.INTAKE or facility.kind == Facility.Kind.WAREHOUSE]
    if not (chosen := [one for one in possible if one in stops]):
        raise Refusal(Phrase("Choose what stops. A factory takes no goods in."), field="stops")
    if product and not facility.capacities.filter(product=product).exists():
        message = Phrase("%(facility)s is not approved for %(product)s.", facility=facility, product=product)
        raise Refusal(message, field="product")
    standing = Suspension.objects.filter(facility=lock_one(facility), product=product, state=State.IN_FORCE)
    if same := next((one for one in standing if one.stops == chosen), None):
        raise Refusal(Phrase("%(suspension)s already does that.", suspension=same), field="stops")
    suspension = Suspension.objects.create(
        facility=facility, product=product, stops=chosen, reason=reason, opened_on=actor.day
    )
    text = Phrase(
        "Suspended at %(facility)s (%(goods)s): %(stopped)s. Goods can still be taken out. %(reason)s",
        facility=facility,
        goods=suspension.goods,
        stopped=suspension.stopped,
        reason=reason,
    )
    _tell(suspension, text)
    imposed.send(Suspension, actor=actor, suspension=suspension)
    return suspension


@suspensions.action(
    _("Lift the suspension"),
    done=_("Suspension lifted"),
    by=EXCHANGE,
    states=(State.IN_FORCE,),
    form=ReasonForm,
    help=_("To change what stops, enter the new suspension first, and then lift this one."),
    remedy=put_right_by("new"),
)
def lift(actor: Actor, suspension: Suspension, *, reason: str) -> None:
    _end(actor, suspension)


class AppealForm(CorrectionForm):
    private = ("reason", "evidence")


@correction(
    suspensions,
    _("Ask for it to be lifted"),
    name="ask-to-lift",
    done=_("Lifting asked for"),
    by=THE_FACILITY,
    states=(State.IN_FORCE,),
    form=AppealForm,
    costs=for_the_exchange,
    corrects=False,
    help=_("Say what has been put right, or why it is wrong. It stands until the exchange decides."),
    remedy=put_right_by("corrections/withdraw", "new"),
)
def ask_to_lift(actor: Actor, suspension: Suspension, asked: Correction) -> None:
    _end(actor, suspension)


def _end(actor: Actor, suspension: Suspension) -> None:
    suspension.state, suspension.lifted_on = State.LIFTED, actor.day
    suspension.save()
    text = Phrase(
        "Suspension %(suspension)s of %(facility)s is lifted.",
        suspension=suspension,
        facility=suspension.facility,
    )
    _tell(suspension, text)
    lifted.send(Suspension, actor=actor, suspension=suspension)


def _tell(suspension: Suspension, text: Phrase) -> None:
    affected = {key for source in AFFECTED for key in source(suspension) if key}
    notify([suspension.facility.operator_id, *sorted(affected)], suspension, text)
