"""A guarantee that was typed wrongly, or accepted, lowered or given up by mistake."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.participants.access import EXCHANGE, THE_FACILITY
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.forms.fields import DayField, MoneyField
from warehouses.guarantees.cover import cny
from warehouses.guarantees.models import Guarantee
from warehouses.guarantees.services import WARNING, guarantees

State = Guarantee.State
THE_EXCHANGE_DECIDES = _("The exchange decides. It is made at once if the exchange asks for it.")


class TermsForm(CorrectionForm):
    edits = True

    kind = forms.ChoiceField(label=_("Kind"), choices=Guarantee.Kind)
    guarantor = forms.CharField(label=_("Guarantor"), max_length=120)
    reference = forms.CharField(label=_("Document number"), max_length=60)
    amount = MoneyField(label=_("Amount (CNY)"), min_value=Decimal(0))
    starts_on = DayField(label=_("First day"))
    ends_on = DayField(label=_("Last day"))


@correction(
    guarantees,
    _("Correct its terms"),
    name="correct",
    by=THE_FACILITY | EXCHANGE,
    states=(State.LODGED, State.ACCEPTED, State.ENDED),
    form=TermsForm,
    costs=for_the_exchange,
    help=THE_EXCHANGE_DECIDES,
)
def correct_terms(
    actor: Actor, guarantee: Guarantee, asked: Correction, **terms: str | Decimal | date
) -> None:
    lock_one(guarantee.facility)
    if all(getattr(guarantee, name) == value for name, value in terms.items()):
        raise Refusal(Phrase("That is what is recorded."))
    amount_before = guarantee.amount
    for name, value in terms.items():
        setattr(guarantee, name, value)
    refuse_if_any(_problems(guarantee))
    if guarantee.amount != amount_before:
        guarantee.asked_amount = None
    if guarantee.state != State.LODGED:
        _put_in_force(actor, guarantee)


def _problems(guarantee: Guarantee) -> Iterator[Problem]:
    if guarantee.amount < guarantee.drawn:
        message = Phrase("%(drawn)s CNY has been drawn on it.", drawn=cny(guarantee.drawn))
        yield Problem(message, "amount")
    if guarantee.ends_on < guarantee.starts_on:
        yield Problem(Phrase("The last day is before the first."), "ends_on")
    same = Guarantee.objects.filter(guarantor=guarantee.guarantor, reference=guarantee.reference)
    if same.exclude(state=State.REJECTED).exclude(pk=guarantee.pk).exists():
        yield Problem(Phrase("This guarantee is already lodged."), "reference")


def _put_in_force(actor: Actor, guarantee: Guarantee) -> None:
    """Unless its last day has passed."""
    guarantee.state = State.ACCEPTED if actor.day <= guarantee.ends_on else State.ENDED
    guarantee.warned = guarantee.warned and guarantee.ends_on - WARNING < actor.day


@correction(
    guarantees,
    _("Revoke the acceptance"),
    name="revoke-acceptance",
    by=EXCHANGE,
    states=(State.ACCEPTED,),
    danger=True,
    help=_("It gives no cover, and awaits acceptance again."),
    remedy=put_right_by("accept"),
)
def revoke_acceptance(actor: Actor, guarantee: Guarantee, asked: Correction) -> None:
    lock_one(guarantee.facility)
    if guarantee.drawn:
        raise Refusal(Phrase("%(drawn)s CNY has been drawn on it.", drawn=cny(guarantee.drawn)))
    guarantee.state, guarantee.asked_amount = State.LODGED, None


@correction(
    guarantees,
    _("Reinstate"),
    name="reinstate",
    by=THE_FACILITY | EXCHANGE,
    states=(State.DISHONOURED,),
    costs=for_the_exchange,
    help=THE_EXCHANGE_DECIDES,
    remedy=put_right_by("corrections/withdraw", "dishonour"),
)
def reinstate(actor: Actor, guarantee: Guarantee, asked: Correction) -> None:
    lock_one(guarantee.facility)
    _put_in_force(actor, guarantee)
