"""Whether a truck may come in under its declaration."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal

from django.db.models import Count, Sum

from exchange.calendar.current import calendar
from rulebook.errors import Problem, Refusal
from rulebook.text import Phrase
from rulebook.validity import intake_by, warehouse_valid_through
from warehouses.intake.forms import may_be_bonded
from warehouses.intake.models import Arrival, ListedRow
from warehouses.intake.preview import as_piece, terms_of
from warehouses.suspensions.bars import suspended_day_problems

ZERO = Decimal(0)


def room_problems(arrival: Arrival, quantity: Decimal, *, leftovers: bool = False) -> Iterator[Problem]:
    """Whether the approval has room for this much, beside the declaration's other arrivals.

    Whole pieces never add up to the declared figure. So later trucks, and a quantity that is known to
    hold `leftovers`, may pass it by less than a warrant. The warrants themselves may not.
    """
    declaration, book = arrival.declaration, arrival.book
    others = declaration.arrivals.exclude(state=Arrival.State.VOID).exclude(pk=arrival.pk)
    came = others.aggregate(total=Sum("quantity", default=ZERO))["total"]
    room = declaration.limit(arrival.origin) - came
    if arrival.in_pieces and (came or leftovers):
        room += book.lightest_warrant(arrival.origin)
    if quantity > room:
        message = Phrase(
            "The approval has room for %(room)s %(unit)s more, not %(quantity)s.",
            room=max(room, ZERO),
            unit=book.unit,
            quantity=quantity,
        )
        yield Problem(message, "quantity", book.cite(book.declaration, book.over_short))


def arrival_problems(arrival: Arrival, today: date, *, listed: bool = False) -> Iterator[Problem]:
    """Where the goods are `listed`, each piece is judged by its own date."""
    book = arrival.book
    yield from day_problems(arrival, today)
    yield from room_problems(arrival, arrival.quantity, leftovers=listed)
    if arrival.bonded and not may_be_bonded(book):
        message = Phrase("%(product)s is delivered only with its duty paid.", product=book.code)
        yield Problem(message, "bonded", book.cite(book.contract.delivery))
    if arrival.goods_date or not listed:
        yield from age_problems(arrival, today)


def day_problems(arrival: Arrival, today: date) -> Iterator[Problem]:
    declaration, book = arrival.declaration, arrival.book
    yield from suspended_day_problems(
        arrival.facility_id, book.code, arrival.arrived_on, is_new=not arrival.pk
    )
    if not (declaration.approved_on or today) <= arrival.arrived_on <= today:
        message = Phrase("Give a day from the approval, %(first)s, to today.", first=declaration.approved_on)
        yield Problem(message, "arrived_on", book.cite(book.declaration))
    elif arrival.arrived_on < declaration.first_day:
        message = Phrase("These goods can come on %(day)s at the earliest.", day=declaration.first_day)
        yield Problem(message, "arrived_on", declaration.book.cite(declaration.book.declaration))
    elif (last_day := declaration.valid_through) and arrival.arrived_on > last_day.value:
        message = Phrase(
            "The approval ended on %(day)s. Goods that come later make no warrant.", day=last_day.value
        )
        yield Problem(message, "arrived_on", last_day.citation)


def age_problems(arrival: Arrival, today: date) -> Iterator[Problem]:
    book = arrival.book
    if arrival.goods_date and arrival.goods_date > arrival.arrived_on:
        yield Problem(Phrase("The goods date cannot be after the arrival."), "goods_date")
    try:
        latest = intake_by(book, calendar(), origin=arrival.origin, dated=arrival.goods_date)
        warehouse_valid_through(
            book, calendar(), origin=arrival.origin, dated=arrival.goods_date, issued=today
        )
    except Refusal as refusal:
        yield from (
            replace(problem, field={"dated": "goods_date"}.get(problem.field or "", problem.field))
            for problem in refusal.problems
        )
        return
    if latest.value and arrival.arrived_on > latest.value:
        message = Phrase("These goods had to be in by %(day)s to make a warrant.", day=latest.value)
        yield Problem(message, "goods_date", latest.citation)


def truck_problems(arrival: Arrival) -> Iterator[Problem]:
    yield from arrival.ticket_problems()
    if arrival.ticket:
        # Weighbridges start their numbers again, so only the same day's count.
        same = Arrival.objects.filter(
            facility=arrival.facility_id, ticket__iexact=arrival.ticket, arrived_on=arrival.arrived_on
        )
        if twin := same.exclude(state=Arrival.State.VOID).exclude(pk=arrival.pk).first():
            message = Phrase("This ticket is already logged, with %(arrival)s.", arrival=twin)
            yield Problem(message, "ticket")


def ticket_warning(arrival: Arrival, listed: Decimal, rows: int) -> Phrase | None:
    if arrival.unit != "t" or not arrival.is_off_its_ticket(listed, rows):
        return None
    return Phrase(
        "The weighbridge ticket of %(arrival)s shows %(net)s t, but its list comes to %(listed)s t.",
        arrival=arrival,
        net=arrival.net,
        listed=listed,
    )


def ticket_warnings(trucks: Iterable[Arrival]) -> Iterator[Phrase]:
    weighed = {truck.pk: truck for truck in trucks if truck.net}
    lists = ListedRow.objects.filter(arrival__in=weighed).values_list("arrival").order_by("arrival")
    for pk, total, rows in lists.annotate(Sum("weight", default=Decimal(0)), Count("pk")):
        if warning := ticket_warning(weighed[pk], total, rows):
            yield warning


def miscount_problems(truck: Arrival) -> Iterator[Problem]:
    """Standard bales go by count, so a light ticket means missing bales. Pallets explain a heavy one."""
    if not (truck.net and truck.in_pieces and truck.unit == "t"):
        return
    terms = terms_of(truck)
    rows = list(truck.rows.all()) if terms.weighing.standard_piece else []
    listed = sum((row.weight or ZERO for row in rows), ZERO)
    warning = ticket_warning(truck, listed, len(rows)) if truck.net < listed else None
    if warning and all(terms.standard_count(as_piece(row)) for row in rows if not row.faulty):
        message = Phrase(
            "%(warning)s Count the bales again, and correct whichever is wrong.", warning=warning
        )
        yield Problem(message, None, truck.book.cite(terms.weighing))
