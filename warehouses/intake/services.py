from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.participants.access import THE_FACILITY
from exchange.products import Origin
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from rulebook.validity import intake_by, warehouse_valid_through
from toolkit import clock
from toolkit.actions.process import Process, Wait
from toolkit.actors import Actor
from toolkit.forms.fields import DayField, QuantityField, ReasonForm, RecordField
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations, end_intake, finish_if_done
from warehouses.goods import GoodsForm
from warehouses.inspections.services import call_off_unreported
from warehouses.intake.depositors import depositor_problems, owner_problems
from warehouses.intake.models import Arrival, Depositor

arrivals = Process(Arrival)


class ParticularsForm(GoodsForm):
    quantity = QuantityField(
        label=_("Quantity"),
        help_text=_("As measured, or by the delivery note. A packing list then replaces it."),
    )
    goods_date = DayField(
        label=_("Goods date"),
        required=False,
        help_text=_(
            "The earliest production date of the goods that are to make warrants; "
            "for imports, the customs or port date that the rulebook names."
        ),
    )
    size = forms.CharField(label=_("Size"), max_length=60, required=False)
    slot = forms.CharField(label=_("Slot or tank"), max_length=40, required=False)


class ArrivalForm(ParticularsForm):
    field_order = ["quantity", "arrived_on", "origin", "bonded", "depositor", "goods_date"]

    arrived_on = DayField(label=_("Arrived on"), initial=clock.today)
    origin = forms.ChoiceField(label=_("Origin"), choices=Origin, initial=Origin.DOMESTIC)
    bonded = forms.BooleanField(label=_("Bonded"), required=False)
    depositor = RecordField(Depositor, Q(active=True), label=_("Depositor"), required=False)
    last = forms.BooleanField(
        label=_("No more goods will come under this declaration"), required=False, initial=True
    )

    def prepare(self) -> None:
        self.fields["producer"].initial = self.subject.producer
        self.fields["grade"].initial = self.subject.grade
        book = rulebook_for(self.subject.product, self.actor.day)
        self.fields["bonded"].initial = _always_bonded(book)
        applies = {"depositor": book.bullion, "bonded": _may_be_bonded(book)}
        self.fields = {name: field for name, field in self.fields.items() if applies.get(name, True)}


def _may_be_bonded(book: Rulebook) -> bool:
    return "bonded" in book.contract.delivery.tax_statuses


def _always_bonded(book: Rulebook) -> bool:
    return set(book.contract.delivery.tax_statuses) == {"bonded"}


def _approval_holds(actor: Actor, declaration: Declaration) -> None:
    last_day = declaration.valid_through
    if last_day and (actor.day > last_day.value or declaration.state == Declaration.State.EXPIRED):
        message = Phrase(
            "The approval ended on %(day)s. Goods that come later make no warrant.", day=last_day.value
        )
        raise Refusal(message, citation=last_day.citation)


@declarations.action(
    _("Log an arrival"),
    done=_("Goods arrived"),
    by=THE_FACILITY,
    states=(Declaration.State.APPROVED, Declaration.State.EXPIRED),
    check=_approval_holds,
    form=ArrivalForm,
)
def log_arrival(
    actor: Actor,
    declaration: Declaration,
    *,
    quantity: Decimal,
    arrived_on: date,
    last: bool = True,
    **goods: Any,
) -> Arrival:
    arrival = Arrival(
        declaration=declaration,
        owner=declaration.owner,
        facility=declaration.facility,
        product=declaration.product,
        quantity=quantity,
        arrived_on=arrived_on,
        **goods,
    )
    book = arrival.book
    arrival.bonded = arrival.bonded or _always_bonded(book)
    refuse_if_any(
        [*arrival_problems(arrival, actor.day), *owner_problems(arrival), *depositor_problems(arrival)]
    )
    arrivals.open(actor, arrival, _("Goods arrived"))
    if last:
        end_intake(actor, declaration)
    return arrival


def room_problems(arrival: Arrival, quantity: Decimal) -> Iterator[Problem]:
    """Whether the approval has room for this much, beside the declaration's other arrivals."""
    declaration, book = arrival.declaration, arrival.book
    others = declaration.arrivals.exclude(state=Arrival.State.VOID).exclude(pk=arrival.pk)
    room = declaration.quantity + book.over_short_limit(declaration.quantity, arrival.origin)
    room -= sum(others.values_list("quantity", flat=True))
    if quantity > room:
        message = Phrase(
            "The approval has room for %(room)s %(unit)s more, not %(quantity)s.",
            room=room,
            unit=book.unit,
            quantity=quantity,
        )
        yield Problem(message, "quantity", book.cite(book.declaration, book.over_short))


def arrival_problems(arrival: Arrival, today: date) -> Iterator[Problem]:
    declaration, book = arrival.declaration, rulebook_for(arrival.product, arrival.arrived_on)
    if not (declaration.approved_on or today) <= arrival.arrived_on <= today:
        message = Phrase("Give a day from the approval, %(first)s, to today.", first=declaration.approved_on)
        yield Problem(message, "arrived_on", book.cite(book.declaration))
    elif arrival.arrived_on < declaration.first_day:
        message = Phrase("These goods can come on %(day)s at the earliest.", day=declaration.first_day)
        yield Problem(message, "arrived_on", declaration.book.cite(declaration.book.declaration))
    yield from room_problems(arrival, arrival.quantity)
    if arrival.bonded and not _may_be_bonded(book):
        message = Phrase("%(product)s is delivered only with its duty paid.", product=book.code)
        yield Problem(message, "bonded", book.cite(book.contract.delivery))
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


@arrivals.action(
    _("Void"),
    done=_("Voided"),
    by=THE_FACILITY,
    states=(Arrival.State.LOGGED,),
    form=ReasonForm,
    danger=True,
    help=_("For goods that were logged wrongly, or can make no warrant. They no longer count as arrived."),
)
def void(actor: Actor, arrival: Arrival, *, reason: str) -> None:
    arrival.pieces.update(in_stock=False, stocked_on=None)
    call_off_unreported(actor, arrival, reason)
    finish_arrival(actor, arrival, Arrival.State.VOID)


def finish_arrival(actor: Actor, arrival: Arrival, state: str) -> None:
    with declarations.changing(actor, arrival.declaration) as declaration:
        arrival.state = state
        Arrival.objects.filter(pk=arrival.pk).update(state=state)
        last_day = declaration.valid_through
        if state == Arrival.State.VOID and last_day and actor.day <= last_day.value:
            # The warehouse's slip must not cost the owner the rest of its approval.
            declaration.state = Declaration.State.APPROVED
        finish_if_done(actor, declaration)


@declarations.waits
def _expecting_goods(declaration: Declaration) -> Iterator[Wait]:
    if declaration.state == Declaration.State.APPROVED:
        yield Wait(_("Log the goods when they come"), declaration.facility.operator_id, action=log_arrival)
