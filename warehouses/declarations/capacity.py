"""How much of a facility's approved capacity is free: what is neither under warrants nor promised."""

from collections import defaultdict
from datetime import date
from decimal import Decimal

from django.db.models import Q, Sum

from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.db.locking import lock_one
from warehouses.declarations.models import Declaration
from warehouses.facilities.models import Facility
from warehouses.facilities.services import require_approved
from warehouses.facilities.stock import live_warrants
from warehouses.intake.models import Arrival

ZERO = Decimal(0)
OPEN = (Declaration.State.APPROVED, Declaration.State.RECEIVED)


class Usage:
    """What takes up room on a day, by facility and product. `where` narrows it to save work."""

    def __init__(self, day: date, **where: object) -> None:
        self.day = day
        self.promised: dict[tuple[int, str], Decimal] = defaultdict(Decimal)
        # Promises are read first: goods accepted meanwhile are then counted twice, and never missed.
        for declaration in Declaration.objects.filter(state__in=OPEN, **where).annotate(
            came=Sum("arrivals__quantity", filter=~Q(arrivals__state=Arrival.State.VOID), default=ZERO),
        ):
            # A closed intake keeps its room while its approval runs, because voiding an arrival reopens it.
            last_day = declaration.valid_through
            to_come = declaration.quantity if last_day and day <= last_day.value else ZERO
            due = max(to_come, declaration.came, declaration.warranted + declaration.applied)
            self.promised[declaration.facility_id, declaration.product] += due - declaration.warranted
        # Until its owner accepts a warrant, its declaration still counts.
        stored = live_warrants(day).filter(**where).exclude(claim="acceptance", facility__kind="warehouse")
        totals = stored.values_list("facility", "product").annotate(Sum("quantity")).order_by()
        self.stored = {(facility, product): total for facility, product, total in totals}

    def free(self, facility_id: int, product: str, approved: Decimal) -> Working[Decimal]:
        book, place = rulebook_for(product, self.day), (facility_id, product)
        stored, promised = self.stored.get(place, ZERO), self.promised[place]
        return Working(
            approved - stored - promised,
            Phrase("Approved capacity − live warrants − open approvals"),
            (
                (Phrase("Approved capacity (%(unit)s)", unit=book.unit), approved),
                (Phrase("Live warrants (%(unit)s)", unit=book.unit), stored),
                (Phrase("Open approvals (%(unit)s)", unit=book.unit), promised),
            ),
            book.cite(book.declaration.decision),
        )


def free_capacity(
    facility: Facility, product: str, day: date, through: date | None = None
) -> Working[Decimal]:
    """Against the least capacity that is approved on any day from `day` to `through`."""
    current = facility.capacity_on(product, day)
    coming = facility.capacities.filter(product=product, effective_from__range=(day, through or day))
    approved = min([current.approved if current else ZERO, *coming.values_list("approved", flat=True)])
    return Usage(day, facility=facility, product=product).free(facility.pk, product, approved)


def require_room(facility: Facility, product: str, quantity: Decimal, day: date, through: date) -> None:
    """Locks the facility, so that two approvals cannot both take the same room."""
    lock_one(facility)
    require_approved(facility, product, day)
    free = free_capacity(facility, product, day, through)
    if quantity > free.value:
        message = Phrase(
            "%(facility)s has %(free)s %(unit)s of free capacity through %(day)s, and %(needed)s is needed.",
            facility=facility,
            free=max(free.value, ZERO),
            unit=rulebook_for(product, day).unit,
            day=through,
            needed=quantity,
        )
        raise Refusal(message, citation=free.citation)
