"""The answer to a file that has become an arrival for each of its trucks."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from typing import Any

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.wording import joined
from warehouses.intake.listed_trucks import ListedTruck
from warehouses.intake.models import Arrival

TRUCKS_SHOWN = 8
Logged = tuple[Arrival, Reply]


@contextmanager
def naming(truck: ListedTruck) -> Iterator[None]:
    """A refusal says which of the file's trucks it is about."""
    try:
        yield
    except Refusal as refusal:
        refusal.problems = [replace(one, message=_about(str(truck), one.message)) for one in refusal.problems]
        raise


def reply_for(logged: Sequence[Logged], stated: Decimal | None) -> Reply:
    """Its record is the last arrival, and its counts are of all. `stated` is the form's quantity."""
    last, reply = logged[-1]
    data = reply.data | {"arrivals": [_summary(*one) for one in logged]}
    if len(logged) == 1:
        return Reply(last, reply.message, data, warns=reply.warns)
    answers = [reply.data for _arrival, reply in logged]
    data["preview"] = {name: sum(one["preview"][name] for one in answers) for name in data["preview"]}
    if "committed" in data:
        data["committed"] = all(one["committed"] for one in answers)
    if why := [problem for one in answers for problem in one.get("not_committed", ())]:
        data["not_committed"] = why
    total = sum((arrival.quantity for arrival, _reply in logged), Decimal(0))
    said = [
        Phrase(
            "Trucks logged: %(count)s, with %(weight)s %(unit)s.",
            count=len(logged),
            weight=total,
            unit=last.unit,
        )
    ]
    is_off = bool(stated and stated != total)
    if is_off:
        said.append(Phrase("The form's quantity, %(quantity)s, was not used.", quantity=stated))
    # Those that need a look must not be the ones that are cut off.
    shown = sorted(logged, key=lambda one: not one[1].warns) if len(logged) > TRUCKS_SHOWN else logged
    said += [_about(f"{one} {one.vehicle}".strip(), reply.message) for one, reply in shown[:TRUCKS_SHOWN]]
    if len(logged) > TRUCKS_SHOWN:
        said.append(Phrase("The declaration's page lists them all."))
    return Reply(last, joined(said), data, warns=is_off or any(reply.warns for _arrival, reply in logged))


def _summary(arrival: Arrival, reply: Reply) -> dict[str, Any]:
    return {
        "number": arrival.number,
        "vehicle": arrival.vehicle,
        "arrived_on": arrival.arrived_on.isoformat(),
        "quantity": f"{arrival.quantity:f}",
        **reply.data,
    }


def _about(truck: str, message: Phrase | None) -> Phrase:
    return Phrase("%(truck)s: %(message)s", truck=truck, message=message)
