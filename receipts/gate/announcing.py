"""An owner says which trucks will come."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from simple_history.utils import bulk_create_with_history

from exchange.notices.services import notify
from exchange.participants.access import THE_OWNER
from receipts.gate.errands import ERRANDS, errand_of
from receipts.gate.models import Visit
from receipts.outbound.application import outbounds
from receipts.pickups.application import pickups
from receipts.removals.services import removals
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.action import Action, Reply
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.db.numbering import assign_numbers
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, QuantityField
from toolkit.forms.rows import RowsField
from toolkit.forms.selection import name_some
from warehouses.declarations.services import declarations
from warehouses.transport import Mode, ModeField, VehicleField, plate

FURTHEST_AHEAD = 90 * clock.DAY


class TrucksField(RowsField):
    def describe(self, rows: list[dict[str, Any]]) -> Any:
        return name_some([row["vehicle"] for row in rows], shown=20)


class AnnouncementForm(ActionForm):
    day = DayField(label=_("Day"), initial=clock.today)
    mode = ModeField(initial=Mode.TRUCK)
    trucks = TrucksField(
        {
            "vehicle": VehicleField(),
            "quantity": QuantityField(label=_("About how much")),
            "driver": forms.CharField(label=_("Driver"), max_length=60, required=False),
            "phone": forms.CharField(label=_("Phone"), max_length=30, required=False),
            "day": DayField(label=_("If another day"), required=False),
            "mode": ModeField(label=_("If another mode")),
        },
        label=_("Trucks"),
    )

    def prepare(self) -> None:
        self.fields["trucks"].help_text = _(
            "A row for each trip, with its quantity in %(unit)s. The driver and the phone are optional."
        ) % {"unit": self.subject.unit}

    def prepare_page(self) -> None:
        if self.subject.state in errand_of(self.subject).steps:
            self.initial["day"] = lawful_days(self.subject, self.actor.day)[0]


def lawful_days(case: Any, today: date) -> tuple[date, date]:
    first, last = errand_of(case).days(case)
    return max(first or today, today), last or today + FURTHEST_AHEAD


def new_visit(case: Any, **details: Any) -> Visit:
    return Visit(
        **{errand_of(case).name: case},
        owner=case.owner,
        facility=case.facility,
        product=case.product,
        **details,
    )


def _day_problems(
    case: Any, today: date, day: date, trucks: Sequence[Mapping[str, Any]]
) -> Iterator[Problem]:
    first, last = lawful_days(case, today)
    message = Phrase(
        "%(case)s takes trucks from %(first)s through %(last)s.", case=case, first=first, last=last
    )
    citation = case.valid_through.citation if errand_of(case).inbound else None
    if not first <= day <= last and not all(truck.get("day") for truck in trucks):
        yield Problem(message, "day", citation)
    for row, truck in enumerate(trucks, 1):
        if truck.get("day") and not first <= truck["day"] <= last:
            yield Problem(message, "trucks", citation, row=row)


def _announce(
    actor: Actor, case: Any, *, trucks: Sequence[Mapping[str, Any]], day: date | None = None, mode: str = ""
) -> Reply:
    if not trucks:
        raise Refusal(Phrase("Give at least one truck."), field="trucks")
    day, after = day or actor.day, errand_of(case).last_record(case)
    refuse_if_any(_day_problems(case, actor.day, day, trucks))
    visits = [
        new_visit(
            case,
            day=truck.get("day") or day,
            announced_for=truck.get("day") or day,
            vehicle=plate(truck["vehicle"]),
            mode=truck.get("mode") or mode or Mode.TRUCK,
            quantity=truck["quantity"],
            driver=truck.get("driver", ""),
            phone=truck.get("phone", ""),
            after=after,
        )
        for truck in trucks
    ]
    assign_numbers(visits)
    bulk_create_with_history(visits, Visit)
    text = Phrase(
        "Trucks announced: %(count)s, the first for %(day)s.",
        count=len(visits),
        day=min(visit.day for visit in visits),
    )
    notify([case.facility.operator_id], case, text)
    return Reply(case, text, {"trucks": [visit.number for visit in visits]})


def _declared_on(process: Process[Any]) -> Action[..., Reply]:
    return process.action(
        _("Announce trucks"),
        name="announce-trucks",
        done=_("Trucks announced"),
        by=THE_OWNER,
        states=tuple(state for errand in ERRANDS if errand.model is process.model for state in errand.steps),
        form=AnnouncementForm,
        remedy=put_right_by("trucks/call-off"),
        help=_("The gate will expect them. This moves no goods, and a truck can be called off."),
    )(_announce)


announce_arrivals = _declared_on(declarations)
announce_for_outbound = _declared_on(outbounds)
announce_for_removal = _declared_on(removals)
announce_for_pickup = _declared_on(pickups)
