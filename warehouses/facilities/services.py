from datetime import date
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE
from exchange.participants.models import Participant
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actors import Actor
from warehouses.facilities import forms
from warehouses.facilities.models import Capacity, Facility, Site

facilities = Process(Facility)
sites = Process(Site)


def require_approved(facility: Facility, product: str, day: date) -> Capacity:
    capacity = facility.capacity_on(product, day)
    if capacity is None or not capacity.approved:
        message = Phrase("%(facility)s is not approved for %(product)s.", facility=facility, product=product)
        raise Refusal(message, field="facility")
    return capacity


@facilities.start(_("Add a facility"), done=_("Facility added"), by=EXCHANGE, form=forms.FacilityForm)
def add_facility(
    actor: Actor, *, operator: Participant, code: str, name: str, region: str, address: str = ""
) -> Facility:
    if operator.role not in Facility.Kind.values:
        raise Refusal(
            Phrase("%(operator)s is neither a warehouse nor a factory.", operator=operator), field="operator"
        )
    if Facility.objects.filter(code=code).exists():
        raise Refusal(Phrase("The code %(code)s is taken.", code=code), field="code")
    return Facility.objects.create(
        operator=operator, kind=operator.role, code=code, name=name, region=region, address=address
    )


@facilities.action(_("Edit"), name="edit", done=_("Changed"), by=EXCHANGE, form=forms.EditFacilityForm)
def edit_facility(actor: Actor, facility: Facility, *, name: str, region: str, address: str) -> None:
    facility.name, facility.region, facility.address = name, region, address


@facilities.action(_("Set a capacity"), done=_("Capacity set"), by=EXCHANGE, form=forms.CapacityForm)
def set_capacity(
    actor: Actor,
    facility: Facility,
    *,
    product: str,
    effective_from: date,
    approved: Decimal,
    daily: Decimal | None = None,
) -> None:
    if facility.kind == Facility.Kind.FACTORY:
        rulebook_for(product, effective_from).require_factory()
        if approved and not daily:
            raise Refusal(Phrase("A factory needs a daily capacity."), field="daily")
    elif daily:
        raise Refusal(Phrase("Only a factory has a daily capacity."), field="daily")
    Capacity.objects.update_or_create(
        facility=facility,
        product=product,
        effective_from=effective_from,
        defaults={"approved": approved, "daily": daily},
    )


@sites.start(_("Add a pickup site"), done=_("Site added"), by=EXCHANGE, form=forms.SiteForm)
def add_site(
    actor: Actor,
    *,
    facility: Facility,
    product: str,
    code: str,
    name: str,
    notice_days: int,
    is_base: bool = True,
    premium: Decimal = Decimal(0),
    minimum: Decimal = Decimal(0),
) -> Site:
    require_approved(facility, product, actor.day)
    if Site.objects.filter(code=code).exists():
        raise Refusal(Phrase("The code %(code)s is taken.", code=code), field="code")
    return Site.objects.create(
        facility=facility,
        product=product,
        code=code,
        name=name,
        notice_days=notice_days,
        is_base=is_base,
        premium=premium,
        minimum=minimum,
    )
