"""What the exchange asks of a factory: the cover a tonne, and the net assets that excuse a letter."""

from datetime import date
from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE
from exchange.products import ProductField
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.process import Process
from toolkit.actions.remedies import DO_IT_AGAIN
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, MoneyField
from warehouses.facilities.forms import OwnFacilityField
from warehouses.facilities.models import Facility
from warehouses.guarantees.models import CoverRate, NetAssets

cover_rates = Process(CoverRate)
statements = Process(NetAssets)


class CoverRateForm(ActionForm):
    facility = OwnFacilityField(Facility.Kind.FACTORY, label=_("Factory"))
    product = ProductField(factory=True)
    effective_from = DayField(label=_("Effective from"), initial=clock.today)
    rate = MoneyField(label=_("Cover a tonne (CNY)"), required=False, max_value=Decimal(1_000_000))
    waived = forms.BooleanField(label=_("Waive the cover"), required=False)
    letter_waived = forms.BooleanField(
        label=_("Waive the guarantee letter"), required=False, help_text=_("Where the rulebook allows it.")
    )


class NetAssetsForm(ActionForm):
    facility = OwnFacilityField(Facility.Kind.FACTORY, label=_("Factory"))
    as_of = DayField(label=_("As of"))
    amount = MoneyField(label=_("Net assets (CNY)"), min_value=Decimal(-(10**13)), max_value=Decimal(10**13))


@cover_rates.start(
    _("Set or waive the cover"), done=_("Cover set"), by=EXCHANGE, form=CoverRateForm, remedy=DO_IT_AGAIN
)
def set_cover_rate(
    actor: Actor,
    *,
    facility: Facility,
    product: str,
    effective_from: date,
    rate: Decimal | None = None,
    waived: bool = False,
    letter_waived: bool = False,
) -> CoverRate:
    if effective_from < actor.day:
        raise Refusal(Phrase("The cover cannot be set for days gone by."), field="effective_from")
    if bool(rate) == waived:
        raise Refusal(Phrase("Give the cover a tonne, or waive it, but not both."), field="rate")
    book = rulebook_for(product, effective_from)
    letter = book.require_factory().guarantee_letter
    if letter_waived and not (letter and letter.exchange_may_waive):
        message = Phrase("The rulebook of %(product)s has no letter to waive.", product=product)
        raise Refusal(message, field="letter_waived", citation=book.cite(letter))
    terms, _new = CoverRate.objects.update_or_create(
        facility=lock_one(facility),
        product=product,
        effective_from=effective_from,
        defaults={"rate": rate or Decimal(0), "waived": waived, "letter_waived": letter_waived},
    )
    if effective_from > actor.day:
        text = Phrase("The cover for %(product)s changes on %(day)s.", product=product, day=effective_from)
        notify([facility.operator_id], terms, text)
    return terms


@statements.start(
    _("Record net assets"), done=_("Net assets recorded"), by=EXCHANGE, form=NetAssetsForm, remedy=DO_IT_AGAIN
)
def record_net_assets(actor: Actor, *, facility: Facility, as_of: date, amount: Decimal) -> NetAssets:
    if as_of > actor.day:
        raise Refusal(Phrase("%(day)s is still to come.", day=as_of), field="as_of")
    return NetAssets.objects.update_or_create(
        facility=lock_one(facility), as_of=as_of, defaults={"amount": amount}
    )[0]
