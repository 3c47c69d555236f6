from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from delivery.positions.models import Purpose
from delivery.reductions.files import read_entries
from delivery.reductions.models import Reduction, ReductionLine
from exchange.market.prices import known_price
from exchange.participants.access import EXCHANGE
from rulebook.catalog import rulebook_for
from rulebook.contracts import Contract
from rulebook.errors import Refusal
from rulebook.reduction import Order, Position, forced_reduction
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import DO_IT_AGAIN
from toolkit.actors import Actor
from toolkit.documents import attach
from toolkit.forms.fields import DayField
from toolkit.forms.files import FileForm
from toolkit.forms.uploads import DataFileField

reductions = Process(Reduction)


class ReductionForm(FileForm):
    contract = forms.CharField(label=_("Contract"), max_length=8, help_text=_("Such as cu2702."))
    day = DayField(label=_("Base day"), help_text=_("Its settlement price must have been imported."))
    file = DataFileField(
        label=_("Orders and positions"),
        help_text=_(
            "A table with the columns trader, lots, loss, gain and purpose. An unfilled order at the limit "
            "price has a loss, and a position has a gain, both in CNY a unit of goods."
        ),
    )


@reductions.start(
    _("Compute a forced reduction"),
    done=_("Computed"),
    by=EXCHANGE,
    form=ReductionForm,
    help=_("The result is kept with its working. No position is changed."),
    remedy=DO_IT_AGAIN,
)
def compute_reduction(actor: Actor, *, contract: str, day: date, file: Any) -> Reduction:
    parsed = Contract.parse(contract)
    book = rulebook_for(parsed.product, day)
    settlement = known_price(actor, parsed.code, day)
    if settlement is None:
        message = Phrase(
            "%(contract)s has no settlement price for %(day)s. Import it first.", contract=parsed, day=day
        )
        raise Refusal(message, field="day", citation=book.cite(book.risk.reduction))
    file.seek(0)
    entries = {str(index): entry for index, entry in enumerate(read_entries(file.name, file.read()))}
    orders = [Order(key, one.lots, one.per_unit) for key, one in entries.items() if one.is_order]
    positions = [
        Position(key, one.lots, one.per_unit, one.purpose == Purpose.HEDGE)
        for key, one in entries.items()
        if not one.is_order
    ]
    result = forced_reduction(book, settlement, orders, positions)
    tiers = {key: tier.label for tier in result.tiers for key in tier.ids}
    tiers |= dict.fromkeys(result.served, Phrase("Losing enough to be served"))
    reduction = Reduction.objects.create(
        product=parsed.product,
        contract=parsed.code,
        day=day,
        settlement=settlement,
        matched=result.matched,
        unfilled=result.unfilled,
    )
    ReductionLine.objects.bulk_create(
        ReductionLine(
            reduction=reduction,
            trader=one.trader,
            kind=ReductionLine.Kind.ORDER if one.is_order else ReductionLine.Kind.POSITION,
            purpose=one.purpose,
            lots=one.lots,
            per_unit=one.per_unit,
            tier=tiers.get(key, Phrase("Under the threshold, so left out")),
            closed=result.closed[key],
        )
        for key, one in entries.items()
    )
    attach(actor, reduction, Phrase("Orders and positions"), file)
    return reduction
