"""A certificate that runs out leaves its warrant alive, but unfit for delivery (R6)."""

from collections import defaultdict
from datetime import date

from exchange.calendar.current import calendar
from exchange.notices.services import notice, send
from receipts.warrants.models import Warrant
from rulebook.catalog import product_codes, rulebook_for
from rulebook.periods import deadline
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.hooks import nightly
from toolkit.actors import Actor
from toolkit.forms.selection import name_some
from warehouses.facilities.stock import live_warrants

WARNING_DAYS = 15


def certificate_valid_through(warrant: Warrant, day: date) -> Working[date] | None:
    """None if the warrant has no certificate, or its product's certificates never run out."""
    book = rulebook_for(warrant.product, day)
    rule = book.warehouse.certificate_validity
    if rule is None or warrant.certified_on is None:
        return None
    label = Phrase("Certificate dated")
    return deadline(
        book, calendar(), rule, warrant.certified_on, label=label, field="certified_on", is_validity=True
    )


def is_stale(warrant: Warrant, day: date) -> bool:
    """Whether it must pass a re-inspection before it can be delivered on that day. Costs no query."""
    if rulebook_for(warrant.product, day).warehouse.certificate_validity is None:
        return False
    last_day = certificate_valid_through(warrant, day)
    return last_day is None or last_day.value < day


@nightly
def warn_of_stale_certificates(actor: Actor) -> None:
    """Each holder hears once ahead of a certificate's last day, and once as that day ends."""
    day = actor.day
    products = [code for code in product_codes() if rulebook_for(code, day).warehouse.certificate_validity]
    due = defaultdict(list)
    for warrant in live_warrants(day).filter(product__in=products, issued_on__lte=day).order_by("pk"):
        last_day = certificate_valid_through(warrant, day)
        if last_day and (last_day.value - day).days <= WARNING_DAYS:
            due[warrant.holder_id, last_day.value].append(warrant)
    send(
        notice(holder, some[0], _warning(some, last, day), once=f"certificate {last} {last <= day}")
        for (holder, last), some in due.items()
    )


def _warning(warrants: list[Warrant], last_day: date, today: date) -> Phrase:
    if last_day > today:
        return Phrase(
            "The certificate runs out after %(day)s. To deliver later, have these re-inspected: %(warrants)s",
            day=last_day,
            warrants=name_some(warrants),
        )
    return Phrase(
        "The certificate ran out on %(day)s. These cannot be delivered until re-inspected: %(warrants)s",
        day=last_day,
        warrants=name_some(warrants),
    )
