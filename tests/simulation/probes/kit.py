from contextlib import contextmanager

from django import forms
from django.utils.datastructures import MultiValueDict

from exchange.calendar.current import calendar
from exchange.participants.models import User
from portal.demo.cast import GUARANTEE
from portal.demo.stories.factory import agree_pickup
from rulebook.catalog import rulebook_for
from rulebook.notice import first_pickup_day
from tests.fuzz.plausible import inputs_for
from tests.support.steps import upload
from toolkit import clock
from toolkit.api.parsing import form_data
from toolkit.db.locking import rolled_back
from toolkit.scope import scope
from warehouses.guarantees.models import Guarantee
from warehouses.guarantees.services import lodge_guarantee
from warehouses.suspensions.models import Suspension
from warehouses.suspensions.services import lift

SITE_NOTICE = 7


@contextmanager
def aside(sim):
    """Whatever happens inside is undone, the passing of time too."""
    now = clock.now()
    try:
        with rolled_back():
            yield
    finally:
        sim.world.traveller.move_to(now)


def pass_days(sim, count):
    sim.world.go_to(clock.today() + count * clock.DAY)


def everybody():
    return [user.actor for user in User.objects.select_related("participant").order_by("pk")]


def fill_in(action, actor, subject, **given):
    """Do it as at its form: with the values that it starts from, and anything plausible for the rest."""
    subject = None if action.starts else subject
    with scope():
        action.require_possible(actor, subject)
        blank = action.form(actor=actor, subject=subject)
        files = [name for name, field in blank.fields.items() if isinstance(field, forms.FileField)]
        typed = {name: value for name, value in inputs_for(blank).items() if name not in files}
        uploads = MultiValueDict({name: [upload()] for name in files if blank.fields[name].required})
        form = action.form(form_data(typed | given, blank), uploads, actor=actor, subject=subject)
        return action.perform(actor, subject, form.inputs())


def a_pickup(sim, product, count):
    """Agreed for soon after the first day that the product's notice allows."""
    with_cover(sim)
    day = first_pickup_day(rulebook_for(product, clock.today()), calendar(), clock.today(), SITE_NOTICE)
    return agree_pickup(sim.world, sim.world.owner, product, count, day + 3 * clock.DAY)


def with_cover(sim):
    """The simulated factory may be suspended, or have lost its guarantee. Either way it issues nothing."""
    lift_suspensions(sim)
    terms = {"kind": Guarantee.Kind.LETTER, "guarantor": "示例", "reference": "示例-另", "amount": GUARANTEE}
    days = {"starts_on": clock.today(), "ends_on": clock.today() + 3650 * clock.DAY}
    lodge_guarantee(sim.world.exchange, facility=sim.world.mill, **terms, **days)


def lift_suspensions(sim):
    for suspension in Suspension.objects.filter(state=Suspension.State.IN_FORCE).order_by("pk"):
        lift(sim.world.exchange, suspension, reason="示例")


def publish_prices(sim, product, day, price):
    for month in dict.fromkeys(f"{day + ahead * clock.DAY:%y%m}" for ahead in (0, 28, 56)):
        sim.world.publish_price(f"{product.lower()}{month}", day, price)
