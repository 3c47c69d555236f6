"""Exchange staff publish and withdraw the rates that they set by notice."""

from datetime import date
from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from delivery.desk.models import RateNotice
from delivery.positions.words import MAX_LOTS
from exchange.participants.access import EXCHANGE
from exchange.products import ProductField
from rulebook.contracts import Contract
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NumberField, ReasonForm
from warehouses.tariffs.services import IN_FORCE_UNTIL_WITHDRAWN

notices = Process(RateNotice, **IN_FORCE_UNTIL_WITHDRAWN)


class NoticeForm(ActionForm):
    product = ProductField()
    contract = forms.CharField(
        label=_("Contract"),
        max_length=8,
        required=False,
        help_text=_("Such as cu2702. Leave it empty for all."),
    )
    kind = forms.ChoiceField(label=_("Kind"), choices=RateNotice.Kind.choices)
    figure = NumberField(
        label=_("Figure"),
        min_value=0,
        max_value=MAX_LOTS,
        decimal_places=2,
        help_text=_("A percentage for a margin or a band, such as 9. Lots on one side for a limit."),
    )
    effective_from = DayField(label=_("Effective from"))
    effective_through = DayField(label=_("Effective through"), required=False)
    reference = forms.CharField(label=_("Published in"), max_length=120)


@notices.start(
    _("Set a rate"),
    done=_("Rate set"),
    by=EXCHANGE,
    form=NoticeForm,
    remedy=put_right_by("withdraw", "new"),
    help=_(
        "A margin never falls below the rulebook's step. A limit for a whole product can only tighten; "
        "to raise one, name the contract."
    ),
)
def set_rate(
    actor: Actor,
    *,
    product: str,
    kind: str,
    figure: Decimal,
    effective_from: date,
    reference: str,
    contract: str = "",
    effective_through: date | None = None,
) -> RateNotice:
    if contract:
        parsed = Contract.parse(contract)
        if parsed.product != product:
            message = Phrase(
                "%(contract)s is not a contract of %(product)s.", contract=parsed, product=product
            )
            raise Refusal(message, field="contract")
        contract = parsed.code
    if kind in RateNotice.PERCENTAGES:
        if not 1 <= figure < 100:
            message = Phrase("The figure is a percentage, at least 1 and under 100. Write 9 for 9%%.")
            raise Refusal(message, field="figure")
    elif figure != int(figure):
        raise Refusal(Phrase("A limit is a whole number of lots."), field="figure")
    if effective_through and effective_through < effective_from:
        message = Phrase("It cannot end before it starts on %(day)s.", day=effective_from)
        raise Refusal(message, field="effective_through")
    return RateNotice.objects.create(
        product=product,
        contract=contract,
        kind=kind,
        figure=figure,
        effective_from=effective_from,
        effective_through=effective_through,
        reference=reference,
        entered_on=actor.day,
    )


@notices.action(
    _("Withdraw"),
    name="withdraw",
    done=_("Withdrawn"),
    by=EXCHANGE,
    states=(RateNotice.State.PUBLISHED,),
    form=ReasonForm,
    danger=True,
    help=_("For a mistake: the figure counts as never published. To change one, set a new one."),
    remedy=put_right_by("new"),
)
def withdraw_rate(actor: Actor, notice: RateNotice, *, reason: str) -> None:
    notice.state, notice.withdrawn_on = RateNotice.State.WITHDRAWN, actor.day
