"""Logging many trucks at once: all of them, or none."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _
from simple_history.utils import bulk_create_with_history

from receipts.pickups.application import pickups
from receipts.pickups.joint_checks import joint_problems
from receipts.pickups.models import Pickup, Shipment
from receipts.pickups.no_room import Overweight
from receipts.pickups.repeats import repeats, warning_reply
from receipts.pickups.safeguards import logging_loads
from receipts.pickups.settlement import settle
from receipts.pickups.shipment_checks import (
    last_loading_days,
    naming_problems,
    not_waiting,
    own_problems,
)
from receipts.pickups.shipment_forms import DETAILS
from receipts.pickups.shipping import LOADING, origin_of, require_a_loading_day
from receipts.pickups.truck_lists import CELLS, Truck, TrucksForm, read_trucks
from receipts.warrants.models import Warrant
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actors import Actor
from toolkit.db.numbering import assign_numbers
from toolkit.files.refusals import capped
from toolkit.forms.fields import half_width
from toolkit.wording import as_phrase


@pickups.action(
    _("Log many trucks"),
    name="ship-many",
    done=_("Trucks logged"),
    form=TrucksForm,
    help=_("Type a row for each truck, or choose a file. If any row is wrong, none is logged."),
    **LOADING,
)
def log_trucks(
    actor: Actor,
    pickup: Pickup,
    *,
    trucks: Sequence[Truck] = (),
    file: Any = None,
    refuse_repeats: bool = False,
    **shared: Any,
) -> Reply:
    if trucks and file:
        raise Refusal(Phrase("Type the trucks or choose a file, not both."), field="file")
    rows = read_trucks(pickup.book, file, _filled(shared)) if file else dict(enumerate(trucks, 1))
    batch = Batch(actor, pickup, rows, shared, "file" if file else "trucks")
    if not rows:
        raise Refusal(Phrase("Give at least one truck."), field=batch.source)
    require_a_loading_day(actor, pickup, {load.day for load in batch.loads.values()})
    warnings = [replace(one, field=batch.source) for one in repeats(pickup, batch.loads)]
    batch.refuse_if_any([*batch.problems(), *(warnings if refuse_repeats else ())])
    loads = list(batch.loads.values())
    assign_numbers(loads)
    try:
        with logging_loads(actor, pickup, min(load.day for load in loads)):
            bulk_create_with_history(loads, Shipment)
            settle(actor, pickup)
    except Overweight as refusal:
        batch.refuse_if_any([replace(refusal.problems[0], field=batch.source, row=batch.first_over(refusal))])
    batch.refuse_if_any(replace(one, field=batch.source) for one in joint_problems(pickup, *loads))
    done = Phrase(
        "Trucks logged: %(count)s, with %(weight)s t, on %(days)s",
        count=len(loads),
        weight=sum((load.quantity for load in loads), Decimal(0)),
        days=", ".join(map(str, sorted({load.day for load in loads}))),
    )
    return warning_reply(pickup, done, warnings, shipments=[load.number for load in loads])


class Batch:
    """Unsaved shipments by row. A fault is put to its row, or once to the field that the rows share."""

    def __init__(
        self, actor: Actor, pickup: Pickup, rows: Mapping[int, Truck], shared: dict[str, Any], source: str
    ) -> None:
        self.actor, self.pickup, self.source = actor, pickup, source
        self.rows = {number: _filled(row) for number, row in rows.items()}
        self.shared: Truck = {"day": actor.day, "origin": origin_of(pickup)} | _filled(shared)
        self.loads = {number: self._draft(row) for number, row in self.rows.items()}

    def _draft(self, row: Truck) -> Shipment:
        details = {name: value for name, value in (self.shared | row).items() if name != "warrants"}
        return Shipment(
            pickup=self.pickup,
            product=self.pickup.product,
            logged_on=self.actor.day,
            kept_apart=True,
            **details,
        )

    def problems(self) -> Iterator[Problem]:
        """It also gives each load the warrants that it names."""
        warrants = {item.warrant.number: item.warrant for item in self.pickup.items_in_order()}
        last_days = last_loading_days(self.pickup)
        judged: dict[tuple[object, ...], list[Problem]] = {}
        for number, load in self.loads.items():
            named, unknown = self._named_in(self.rows[number], warrants)
            load.named = [warrant.pk for warrant in named]
            if (goods := _goods_of(load)) not in judged:
                judged[goods] = list(own_problems(self.actor, self.pickup, load))
            found = [*judged[goods], *naming_problems(last_days, load.day, named)]
            for problem in [*found, not_waiting(unknown)] if unknown else found:
                yield self._placed(problem, number)

    def _named_in(self, row: Truck, warrants: Mapping[str, Warrant]) -> tuple[list[Warrant], list[str]]:
        if "warrants" not in row:
            return list(self.shared.get("warrants", ())), []
        names = dict.fromkeys(re.findall(r"[^\s,;、]+", half_width(row["warrants"])))
        return [warrants[name] for name in names if name in warrants], [n for n in names if n not in warrants]

    def _placed(self, problem: Problem, number: int) -> Problem:
        name = problem.field or ""
        if name not in CELLS:
            return replace(problem, field=self.source, row=number)
        missing_here = name not in self.shared and any(name in row for row in self.rows.values())
        if name not in self.rows[number] and not missing_here:
            return problem
        label = as_phrase(CELLS[name].label or name)
        message = Phrase("%(column)s: %(message)s", column=label, message=problem.message)
        return Problem(message, self.source, problem.citation, number)

    def first_over(self, refusal: Overweight) -> int | None:
        """The row with which the day passes its limit."""
        excess, too_many = refusal.excess, set(refusal.loads)
        for number, load in reversed(self.loads.items()):
            if load in too_many:
                excess -= load.quantity
                if excess <= 0:
                    return number
        return None

    @staticmethod
    def refuse_if_any(problems: Iterable[Problem]) -> None:
        refuse_if_any(capped(list({(one.field, str(one)): one for one in problems}.values())))


def _filled(row: Truck) -> Truck:
    return {name: value for name, value in row.items() if value not in (None, "", [], ())}


def _goods_of(load: Shipment) -> tuple[object, ...]:
    """All that `own_problems` reads. Of a paper it asks only whether there is one."""
    papers = ("certificate", "sample_seal", "tank")
    return (
        load.day,
        (load.pieces or load.packaging) and load.quantity,
        *(bool(getattr(load, name)) if name in papers else getattr(load, name) for name in DETAILS),
    )
