"""A facility charges a service at its tariff. The owner may contest it, and the exchange then decides."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.periods import TO_DECIDE
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, OPERATING_ROLES, THE_FACILITY, THE_OWNER, role
from receipts.service_charges.goods import Served, goods_named
from receipts.service_charges.models import KINDS, ServiceCharge
from receipts.storage.models import Bill
from receipts.storage.worklist import relist
from receipts.warrants.models import Warrant
from rulebook.errors import Problem, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.db.records import about
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import CodeField, NoteField, QuantityField, ReasonForm
from toolkit.forms.selection import SelectionField
from toolkit.wording import as_phrase
from warehouses.pieces.naming import PieceNamesField
from warehouses.tariffs.fees import charge_fee
from warehouses.tariffs.models import Fee, FeeKind, Tariff
from warehouses.tariffs.rates import Schedule

State = ServiceCharge.State
service_charges = Process(ServiceCharge, ends=(State.WITHDRAWN,), rests=(State.CHARGED, State.CONFIRMED))


class ServiceForm(ActionForm):
    kind = forms.ChoiceField(label=_("Kind"), choices=KINDS)
    quantity = QuantityField(
        label=_("Quantity"),
        help_text=_("The weight worked on: tonnes, kilograms of silver or grams of gold."),
    )
    note = NoteField(label=_("Work done"), max_length=500)
    case = CodeField(label=_("Number of the declaration, arrival or outbound"), max_length=40, required=False)
    warrants = SelectionField(Warrant, label=_("Or warrants"), required=False)
    pieces = PieceNamesField(label=_("Or loose pieces"), required=False)


@service_charges.start(
    _("Charge a service"),
    done=_("Service charged"),
    by=role(Phrase("the facility's staff"), *OPERATING_ROLES),
    form=ServiceForm,
    help=_("At today's tariff. The owner is told, and it goes on this month's bill."),
    remedy=put_right_by("withdraw", "contest"),
)
def charge_service(
    actor: Actor,
    *,
    kind: str,
    quantity: Decimal,
    note: str,
    case: str = "",
    warrants: Sequence[Warrant] = (),
    pieces: Sequence[str] = (),
) -> ServiceCharge:
    served = goods_named(actor, case, warrants, pieces)
    service = ServiceCharge(
        **served.terms, parts=served.parts, kind=kind, quantity=quantity, note=note, opened_on=actor.day
    )
    THE_FACILITY.require(actor, service)
    lock_one(service.facility)
    tariffs = Schedule(Tariff.known(actor.day).filter(kind=kind, product=service.product))
    tariff = tariffs.on(kind, service.product, service.facility_id, actor.day)
    refuse_if_any(_problems(service, served, tariff))
    assert tariff
    service.save()
    _charge(actor, service, quantity)
    service.fee = Fee.objects.get(**about(service))
    service.save()
    text = Phrase(
        "%(facility)s has charged “%(service)s” on %(quantity)s %(unit)s at %(rate)s CNY each: %(note)s",
        facility=service.facility,
        service=as_phrase(FeeKind(kind).label),
        quantity=quantity,
        unit=service.unit,
        rate=tariff.rate,
        note=note,
    )
    notify([service.owner_id], service, text)
    return service


def _problems(service: ServiceCharge, served: Served, tariff: Tariff | None) -> Iterator[Problem]:
    if service.owner_id == service.facility.operator_id:
        yield Problem(Phrase("These goods are the facility's own."))
    if tariff is None:
        message = Phrase(
            "The exchange has set no tariff of “%(service)s” for %(product)s here, so it cannot be charged.",
            service=as_phrase(FeeKind(service.kind).label),
            product=service.product,
        )
        yield Problem(message, "kind")
    todays = ServiceCharge.objects.filter(
        facility=service.facility_id,
        kind=service.kind,
        opened_on=service.opened_on,
        state__in=ServiceCharge.STANDING,
    )
    same = [one for one in todays.filter(product=service.product) if one.parts.keys() & served.parts.keys()]
    together = {name: Decimal(weight) for one in (*same, service) for name, weight in one.parts.items()}
    before, most = sum(one.quantity for one in same), max(served.weight, sum(together.values()))
    figures = {"weight": served.weight, "unit": service.unit}
    if service.quantity > served.weight:
        yield Problem(Phrase("These goods come to only %(weight)s %(unit)s.", **figures), "quantity")
    elif service.quantity + before > most:
        message = Phrase(
            "These goods come to %(weight)s %(unit)s, and %(before)s was already charged for this today.",
            before=before,
            **figures,
        )
        yield Problem(message, "quantity")


def _charge(actor: Actor, service: ServiceCharge, quantity: Decimal) -> None:
    charge = charge_fee(
        actor,
        service,
        service.kind,
        facility=service.facility,
        product=service.product,
        payer=service.owner,
        quantity=quantity,
    )
    if charge and charge.bill_number:
        relist(Bill.objects.filter(number=charge.bill_number))


@service_charges.action(
    _("Contest"),
    done=_("Contested"),
    by=THE_OWNER,
    states=(State.CHARGED,),
    form=ReasonForm,
    help=_("The exchange decides. The charge stands until then."),
    remedy=put_right_by("confirm"),
)
def contest(actor: Actor, service: ServiceCharge, *, reason: str) -> None:
    service.state = State.CONTESTED


@service_charges.action(
    _("Confirm the charge"),
    done=_("Charge confirmed"),
    by=EXCHANGE,
    states=(State.CONTESTED,),
    form=ReasonForm,
    remedy=put_right_by("withdraw"),
)
def confirm(actor: Actor, service: ServiceCharge, *, reason: str) -> None:
    service.state = State.CONFIRMED


@service_charges.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=THE_FACILITY | EXCHANGE,
    states=ServiceCharge.STANDING,
    form=ReasonForm,
    danger=True,
    help=_("The charge is reversed. Anything already paid on it is owed back."),
    remedy=put_right_by("new"),
)
def withdraw(actor: Actor, service: ServiceCharge, *, reason: str) -> None:
    _charge(actor, service, Decimal(0))
    service.state = State.WITHDRAWN


@service_charges.waits
def _waits(service: ServiceCharge) -> Iterator[Wait]:
    if service.state == State.CONTESTED:
        yield Wait(_("Confirm or withdraw the contested charge"), None, TO_DECIDE, otherwise=("withdraw",))
