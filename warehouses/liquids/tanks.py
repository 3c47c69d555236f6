"""What may share a tank."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from django.db.models import Q

from rulebook.errors import Problem
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit import clock
from warehouses.brands.models import spelling
from warehouses.facilities.models import Facility
from warehouses.intake.models import Arrival


class Filling(NamedTuple):
    tank: str
    producer: str
    expired: bool = False


def filling_problems(
    book: Rulebook,
    facility: Facility,
    fillings: Collection[Filling],
    *,
    moving: Collection[int] = (),
    logged_before: int | None = None,
) -> Iterator[Problem]:
    """Judged by the tanks' warrants, but for those `moving`, and by the arrivals that wait for theirs."""
    rules = book.liquid
    if rules is None:
        return
    if not rules.one_producer_a_tank:
        fillings = {one._replace(producer="") for one in fillings}
    contents = _contents(facility, book.code, moving, logged_before)
    for new in sorted(one for one in fillings if one.tank):
        beside = [one for one in contents if spelling(one.tank) == spelling(new.tank)]
        others = [one for one in beside if spelling(one.producer) != spelling(new.producer)]
        if rules.one_producer_a_tank and others:
            message = Phrase(
                "Tank %(tank)s holds the goods of %(producer)s.",
                tank=others[0].tank,
                producer=others[0].producer,
            )
            yield Problem(message, "slot", book.cite(rules.one_producer_a_tank))
        if rules.expired_goods_change_tank and any(one.expired != new.expired for one in beside):
            if new.expired:
                message = Phrase(
                    "Tank %(tank)s holds goods for delivery, so it is no spot tank.", tank=new.tank
                )
            else:
                message = Phrase("Tank %(tank)s holds goods whose warrants have expired.", tank=new.tank)
            yield Problem(message, "slot", book.cite(rules.expired_goods_change_tank))
        contents.append(new)


def holds_goods(facility: Facility, product: str, tank: str) -> bool:
    return any(spelling(one.tank) == spelling(tank) for one in _contents(facility, product, (), None))


def _contents(
    facility: Facility, product: str, moving: Collection[int], logged_before: int | None
) -> list[Filling]:
    waiting = Arrival.objects.filter(facility=facility, product=product, state__in=Arrival.UNFINISHED)
    if logged_before:
        waiting = waiting.filter(pk__lt=logged_before)
    stored = facility.warrants.filter(product=product, state__in=("live", "spot")).exclude(pk__in=moving)
    # By date, because the day-end may not have run.
    expired = Q(valid_through__lt=clock.today())
    sources = ((waiting, False), (stored.exclude(expired), False), (stored.filter(expired), True))
    return sorted(
        Filling(tank, producer, is_expired)
        for rows, is_expired in sources
        for tank, producer in rows.values_list("slot", "producer").distinct()
    )
