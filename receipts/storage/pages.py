from decimal import Decimal
from typing import Any

from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Subquery, Sum, When
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.ledger.models import ZERO, Charge
from exchange.participants.models import Participant
from receipts.storage.accrual import Unbilled
from receipts.storage.models import Accrual, Bill, StorageLine
from receipts.storage.scope import Scope
from receipts.storage.unpriced import warning_of
from rulebook.numbers import to_fen
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actors import Actor
from toolkit.web.facts import Grid, derived
from toolkit.web.resources import Menu, Resource
from warehouses.facilities.models import Facility

LINE_COLUMNS = {
    "product": _("Product"),
    "basis": _("Stored as"),
    "first": _("From"),
    "last": _("Through"),
    "quantity": _("Quantity"),
    "unit": _("Unit"),
    "days": _("Days"),
    "rate": _("Tariff"),
    "amount": _("Amount (CNY)"),
}


class Caution(str):
    """Text to the API, and a coloured box on a page."""

    def __html__(self) -> str:
        return format_html('<p class="message caution" role="status">{}</p>', self[:])


def _caution(text: Phrase | None) -> Caution | None:
    return Caution(text) if text else None


def _row(line: StorageLine) -> dict[str, object]:
    return {name: getattr(line, name) for name in LINE_COLUMNS} | {"basis": line.get_basis_display()}


def _charges() -> QuerySet[Charge]:
    return Charge.objects.filter(bill_number=OuterRef("number"))


def _total(field: str) -> Subquery:
    """A refund to the holder counts against the bill."""
    signed = Case(
        When(payer=OuterRef("holder"), then=F(field)),
        default=-F(field),
        output_field=Charge._meta.get_field(field),  # type: ignore[arg-type]
    )
    return Subquery(_charges().values("bill_number").annotate(total=Sum(signed)).values("total"))


def _totals(bill: Any) -> tuple[Decimal, Decimal]:
    """A list brings the totals with it. A bill that an action has just returned does not."""
    if not hasattr(bill, "total"):
        bill = Bill.objects.annotate(total=_total("amount"), total_paid=_total("paid")).get(pk=bill.pk)
    return bill.total or ZERO, bill.total_paid or ZERO


class Bills(Resource):
    model = Bill
    columns = ("number", "kind", "holder", "facility", "through", "due_on", "amount", "outstanding")
    details = ("paid", "raised_on", "warning", "storage", "charged")
    filters = ("kind", "through")
    lookups = {
        "holder": lambda code: Q(holder__code=code),
        "state": lambda state: Q(Exists(_charges().filter(state=state))),
    }
    search = ("number", "holder__name", "facility__name")
    listed_under = {Facility: "facility", Participant: "holder"}
    menu = Menu(menus.MONEY, 5)

    def records(self, actor: Actor) -> QuerySet[Any]:
        return super().records(actor).annotate(total=_total("amount"), total_paid=_total("paid"))

    @derived(_("amount"))
    @staticmethod
    def amount(bill: Bill) -> Decimal:
        return _totals(bill)[0]

    @derived(_("paid"))
    @staticmethod
    def paid(bill: Bill) -> Decimal:
        return _totals(bill)[1]

    @derived(_("outstanding"))
    @staticmethod
    def outstanding(bill: Bill) -> Decimal:
        amount, paid = _totals(bill)
        return amount - paid

    @derived(_("warning"))
    @staticmethod
    def warning(bill: Bill) -> Caution | None:
        return _caution(bill.warning)

    @derived(_("storage"))
    @staticmethod
    def storage(bill: Bill) -> Grid:
        return Grid(LINE_COLUMNS, [_row(line) for line in bill.lines.order_by("product", "first", "pk")])

    @derived(_("charges"))
    @staticmethod
    def charged(bill: Bill) -> Grid:
        columns = {
            "charge": _("Charge"),
            "kind": _("Kind"),
            "concerns": _("Concerns"),
            "payee": _("Payee"),
            "working": _("Amount (CNY)"),
            "paid": _("Paid"),
        }
        rows = [
            dict(
                zip(
                    columns, (c, c.get_kind_display(), c.subject_key, c.payee, c.working, c.paid), strict=True
                )
            )
            for c in bill.charges.select_related("payee")
        ]
        return Grid(columns, rows)


def _unbilled(place: Any) -> Unbilled:
    """The facility and the exchange see all; anyone else, itself and its clients."""
    if not hasattr(place, "unbilled"):
        own = Participant.objects.filter(Q(pk=place.viewer) | Q(member=place.viewer))
        holders = None if place.sees_all or place.viewer == place.operator_id else own
        today = clock.today()
        scope = Scope(holders, Facility.objects.filter(pk=place.pk))
        place.unbilled = Unbilled(scope, today.replace(day=1), today, today=today)
    return place.unbilled


def _accrued(place: Accrual) -> dict[int, list[StorageLine]]:
    return {holder: lines for (holder, _facility), lines in _unbilled(place).lines.items()}


class Accruals(Resource):
    model = Accrual
    columns = ("code", "name")
    details = ("accrued", "warning", "lines")
    search = ("code", "name")
    ordering = ("code",)
    menu = Menu(menus.MONEY, 6)

    @derived(_("accrued through today, not yet billed (CNY)"))
    @staticmethod
    def accrued(place: Accrual) -> Decimal:
        return sum(
            (to_fen(sum((line.amount for line in own), ZERO)) for own in _accrued(place).values()), ZERO
        )

    @derived(_("warning"))
    @staticmethod
    def warning(place: Accrual) -> Caution | None:
        gaps = (gap for own in _unbilled(place).gaps.values() for gap in own)
        return _caution(warning_of(gaps, clock.today().replace(day=1)))

    @derived(_("storage"))
    @staticmethod
    def lines(place: Accrual) -> Grid:
        accrued = _accrued(place)
        holders = Participant.objects.in_bulk(accrued)
        rows = [{"holder": holders[holder], **_row(line)} for holder, own in accrued.items() for line in own]
        return Grid({"holder": _("Holder"), **LINE_COLUMNS}, rows)
