from datetime import date
from decimal import Decimal

from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE, THE_FACILITY, Role, is_exchange, role
from exchange.participants.models import Participant
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import DO_IT_AGAIN, put_right_by
from toolkit.actors import Actor, NotAllowed, Who
from warehouses.facilities import forms
from warehouses.facilities.models import Capacity, Facility, Site

facilities = Process(Facility)
sites = Process(Site)
closing = Signal()
"""Sent with `actor` and the `site` that is about to close. A receiver may refuse."""
A_FACTORY = role(Phrase("a factory"), Role.FACTORY)
THE_SITES_KEEPER = EXCHANGE | Who(
    Phrase("the factory, for a site that is not a base site"),
    lambda actor, site: not site.is_base and THE_FACILITY.includes(actor, site),
)


def require_approved(facility: Facility, product: str, day: date) -> Capacity:
    capacity = facility.capacity_on(product, day)
    if capacity is None or not capacity.approved:
        message = Phrase("%(facility)s is not approved for %(product)s.", facility=facility, product=product)
        raise Refusal(message, field="facility")
    return capacity


@facilities.start(
    _("Add a facility"),
    done=_("Facility added"),
    by=EXCHANGE,
    form=forms.FacilityForm,
    remedy=put_right_by("edit", "set-capacity"),
)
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


@facilities.action(
    _("Edit"), name="edit", done=_("Changed"), by=EXCHANGE, form=forms.EditFacilityForm, remedy=DO_IT_AGAIN
)
def edit_facility(actor: Actor, facility: Facility, *, name: str, region: str, address: str) -> None:
    facility.name, facility.region, facility.address = name, region, address


@facilities.action(
    _("Set a capacity"), done=_("Capacity set"), by=EXCHANGE, form=forms.CapacityForm, remedy=DO_IT_AGAIN
)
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


@sites.start(
    _("Add a pickup site"),
    done=_("Site added"),
    by=EXCHANGE | A_FACTORY,
    form=forms.SiteForm,
    remedy=put_right_by("edit", "close"),
)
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
    if not is_exchange(actor):
        THE_FACILITY.require(actor, Site(facility=facility))
        if is_base:
            book = rulebook_for(product, actor.day)
            message = Phrase("Only the exchange sets a base site.")
            raise NotAllowed(message, field="is_base", citation=book.cite(book.require_factory().sites))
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


def require_open(actor: Actor, site: Site) -> None:
    if site.closed_on:
        raise Refusal(Phrase("%(site)s closed on %(day)s.", site=site, day=site.closed_on), field="site")


def _require_closed(actor: Actor, site: Site) -> None:
    if not site.closed_on:
        raise Refusal(Phrase("%(site)s is open.", site=site))


@sites.action(
    _("Edit"),
    name="edit",
    done=_("Changed"),
    by=THE_SITES_KEEPER,
    form=forms.EditSiteForm,
    help=_("A pickup that is already applied for keeps its terms."),
    remedy=DO_IT_AGAIN,
)
def edit_site(
    actor: Actor, site: Site, *, name: str, premium: Decimal, minimum: Decimal, notice_days: int
) -> None:
    site.name, site.premium, site.minimum, site.notice_days = name, premium, minimum, notice_days


@sites.action(
    _("Close the site"),
    name="close",
    done=_("Closed"),
    by=THE_SITES_KEEPER,
    check=require_open,
    danger=True,
    help=_("It takes no more applications. A pickup that is already applied for goes on."),
    remedy=put_right_by("reopen"),
)
def close_site(actor: Actor, site: Site) -> None:
    closing.send(Site, actor=actor, site=site)
    site.closed_on = actor.day


@sites.action(
    _("Reopen"),
    name="reopen",
    done=_("Reopened"),
    by=THE_SITES_KEEPER,
    check=_require_closed,
    remedy=put_right_by("close"),
)
def reopen_site(actor: Actor, site: Site) -> None:
    site.closed_on = None
