"""Exchange staff publish and withdraw tariffs, premiums and tax rates."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.fields import ReasonForm
from warehouses.facilities.models import Facility
from warehouses.tariffs import forms
from warehouses.tariffs.fees import collected_by_exchange
from warehouses.tariffs.models import HANDLING, Area, Dated, FeeKind, Premium, Published, Tariff, TaxRate

P = TypeVar("P", bound=Published)

IN_FORCE_UNTIL_WITHDRAWN = {"ends": (Dated.State.WITHDRAWN,), "rests": (Dated.State.PUBLISHED,)}
tariffs = Process(Tariff, **IN_FORCE_UNTIL_WITHDRAWN)
premiums = Process(Premium, **IN_FORCE_UNTIL_WITHDRAWN)
tax_rates = Process(TaxRate, **IN_FORCE_UNTIL_WITHDRAWN)
figure_changed = Signal()
"""Sent by the figure's model, with `actor` and the saved `figure`, when one is published or withdrawn."""
REPLACED = Phrase("Replaced by a new figure from the same day")


def _withdraw(actor: Actor, figure: Published, *, reason: str | Phrase) -> None:
    figure.state, figure.withdrawn_on = Published.State.WITHDRAWN, actor.day
    if reason is not REPLACED:
        figure.save(update_fields=["state", "withdrawn_on"])
        figure_changed.send(type(figure), actor=actor, figure=figure)


withdraw_tariff, withdraw_premium, withdraw_tax_rate = (
    process.action(
        _("Withdraw"),
        name="withdraw",
        done=_("Withdrawn"),
        by=EXCHANGE,
        states=(Published.State.PUBLISHED,),
        form=ReasonForm,
        danger=True,
        help=_("For a mistake: the figure counts as never published. To change one, set a new one."),
        remedy=put_right_by("new"),
    )(_withdraw)
    for process in (tariffs, premiums, tax_rates)
)


def _publish(actor: Actor, model: type[P], terms: dict[str, Any], **figure: Any) -> P:
    """A figure on the same terms and from the same day replaces the earlier one."""
    for earlier in model.known().filter(**terms):
        withdraw = {Tariff: withdraw_tariff, Premium: withdraw_premium, TaxRate: withdraw_tax_rate}[model]
        withdraw(actor, earlier, reason=REPLACED)
    published = model._default_manager.create(**terms, **figure, entered_on=actor.day)
    figure_changed.send(model, actor=actor, figure=published)
    return published


@tariffs.start(
    _("Set a tariff"),
    done=_("Tariff set"),
    by=EXCHANGE,
    form=forms.TariffForm,
    help=_("A past date corrects what was charged: fees as today ends, and storage on the next bill."),
    remedy=put_right_by("withdraw", "new"),
)
def set_tariff(
    actor: Actor,
    *,
    product: str,
    kind: str,
    rate: Decimal,
    effective_from: date,
    facility: Facility | None = None,
    reference: str = "",
    mode: str = "",
    area: str = "",
) -> Tariff:
    terms = {"product": product, "kind": kind, "facility": facility, "effective_from": effective_from}
    terms |= {"mode": mode, "area": area}
    refuse_if_any(_tariff_problems(Tariff(**terms)))
    return _publish(actor, Tariff, terms, rate=rate, reference=reference)


def _tariff_problems(tariff: Tariff) -> Iterator[Problem]:
    kind, product = tariff.kind, tariff.product
    book = rulebook_for(product, tariff.effective_from)
    if kind == FeeKind.TRANSPORT and not collected_by_exchange(kind, product, tariff.effective_from):
        yield Problem(Phrase("The rulebook of %(product)s has no transport fee.", product=product), "kind")
    if tariff.mode and kind not in HANDLING:
        yield Problem(Phrase("Only inbound and outbound handling differ by mode of transport."), "mode")
    if tariff.area and kind != FeeKind.STORAGE:
        yield Problem(Phrase("Only the storage of warrants differs indoors and in the yard."), "area")
    elif tariff.area and (book.liquid or book.bullion):
        message = Phrase("%(product)s lies in tanks or vaults. Leave this empty.", product=product)
        yield Problem(message, "area")
    elif tariff.area == Area.YARD and book.warehouse.indoors:
        message = Phrase("%(product)s must be stored indoors.", product=product)
        yield Problem(message, "area", book.cite(book.warehouse.indoors))


@premiums.start(
    _("Set a premium"),
    done=_("Premium set"),
    by=EXCHANGE,
    form=forms.PremiumForm,
    help=_("A past date prices again what rested on the old figure, and the parties are told."),
    remedy=put_right_by("withdraw", "new"),
)
def set_premium(
    actor: Actor,
    *,
    product: str,
    amount: Decimal,
    effective_from: date,
    facility: Facility | None = None,
    brand: str = "",
    grade: str = "",
    reference: str = "",
) -> Premium:
    applies_to = {"facility": facility, "brand": brand, "grade": grade}
    if sum(map(bool, applies_to.values())) != 1:
        message = Phrase("Give exactly one of facility, brand and grade. Their premiums are added together.")
        raise Refusal(message, field="facility")
    terms = {"product": product, "effective_from": effective_from, **applies_to}
    return _publish(actor, Premium, terms, amount=amount, reference=reference)


@tax_rates.start(
    _("Set a tax rate"),
    done=_("Tax rate set"),
    by=EXCHANGE,
    form=forms.TaxRateForm,
    help=_("A past date prices again what rested on the old figure, and the parties are told."),
    remedy=put_right_by("withdraw", "new"),
)
def set_tax_rate(
    actor: Actor, *, product: str, kind: str, rate: Decimal, effective_from: date, reference: str = ""
) -> TaxRate:
    if kind in TaxRate.IN_PERCENT and rate > 100:
        raise Refusal(Phrase("This rate is in percent, and at most 100."), field="rate")
    terms = {"product": product, "kind": kind, "effective_from": effective_from}
    return _publish(actor, TaxRate, terms, rate=rate, reference=reference)
