"""Taking down a warrant's particulars as it is made, and reading them again."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, time
from functools import cache
from typing import Any

from django.db.models import prefetch_related_objects

from exchange.participants.models import User, the_exchange
from receipts.particulars.models import Particulars
from receipts.particulars.storage_rates import StorageRates
from receipts.warrants.models import Movement, Warrant
from toolkit import clock
from toolkit.actors import Actor
from warehouses.facilities.models import Facility
from warehouses.keeper_seals.models import KeeperSeal


def at_issue(actor: Actor, warrants: Sequence[Warrant], **stated: Any) -> list[Particulars]:
    """Unsaved, for each unsaved warrant of one issue. Only the keeper's own staff put its seal on."""
    facility, depositor = warrants[0].facility, warrants[0].holder
    by_the_keeper = actor.party_id == facility.operator_id
    seal = KeeperSeal.in_use_by(facility.operator_id) if by_the_keeper else None
    shared = {
        **of_the_facility(facility, facility.operator.name),
        "seal": seal,
        "depositor": depositor,
        "depositor_name": depositor.name,
        "depositor_address": depositor.address,
        "issued_by": _issuer(actor.user, facility),
        "issued_at": facility.region if by_the_keeper else the_exchange().address,
    } | {name: value for name, value in stated.items() if value}
    rates, at_rate = (
        StorageRates(warrants, actor.day),
        cache(lambda rate: Particulars(**shared, storage_rate=rate)),
    )
    return [at_rate(rates.of(warrant)) for warrant in warrants]


def of_the_facility(facility: Facility, keeper_name: str) -> dict[str, Any]:
    return {
        "facility_id": facility.pk,
        "facility_name": facility.name,
        "facility_address": facility.address,
        "keeper_name": keeper_name,
    }


def _issuer(user: User | None, facility: Facility) -> str:
    if user is None:
        return the_exchange().name
    name = user.name or user.username
    return name if user.participant_id == facility.operator_id else f"{name} ({user.participant})"


def saved(drafts: Sequence[Particulars]) -> list[Particulars]:
    """A row for each draft. Those that say the same share one."""
    rows: dict[tuple[object, ...], Particulars] = {}
    chosen = [rows.setdefault(tuple(draft.values().values()), draft) for draft in drafts]
    Particulars.objects.bulk_create(rows.values(), batch_size=1000)
    return chosen


def give(warrants: Sequence[Warrant], drafts: Sequence[Particulars]) -> None:
    """To warrants that are not saved yet."""
    for warrant, row in zip(warrants, saved(drafts), strict=True):
        warrant.as_issued = row


def particulars_of(warrants: Iterable[Warrant]) -> list[Particulars]:
    given = list(warrants)
    prefetch_related_objects([one for one in given if one.as_issued_id], "as_issued")
    earlier = _Earlier([one for one in given if not one.as_issued_id])
    return [one.as_issued or earlier.of(one) for one in given]


class _Earlier:
    """For warrants that an earlier release stored: what the histories of other records say of that day."""

    def __init__(self, warrants: Sequence[Warrant]) -> None:
        self._first_lines = {
            line.warrant_id: line
            for line in Movement.objects.filter(warrant__in=[one.pk for one in warrants], sequence=1)
        }
        self._rates = cache(lambda day: StorageRates(warrants, day))
        self._shared: dict[object, dict[str, Any]] = {}

    def of(self, warrant: Warrant) -> Particulars:
        line = self._first_lines[warrant.pk]
        if (key := (warrant.issue_id, line.facility_id, line.day)) not in self._shared:
            self._shared[key] = self._read(line, was_issued_here=bool(warrant.issue_id))
        rate = self._rates(line.day).of(warrant) if warrant.issue_id else None
        return Particulars(**self._shared[key], storage_rate=rate)

    def _read(self, line: Movement, *, was_issued_here: bool) -> dict[str, Any]:
        facility = _as_it_was(line.facility, line.day)
        values = of_the_facility(facility, _as_it_was(line.facility.operator, line.day).name)
        if not was_issued_here:
            return values
        depositor = _as_it_was(line.holder, line.day)
        return values | {
            "depositor_id": line.holder_id,
            "depositor_name": depositor.name,
            "depositor_address": depositor.address,
            "issued_by": _issuer(line.user and _as_it_was(line.user, line.day), line.facility),
        }


def _as_it_was(record: Any, day: date) -> Any:
    """As that day ended."""
    ended = datetime.combine(day + clock.DAY, time(), clock.ZONE)
    version = record.history.filter(history_date__lt=ended).order_by("history_date", "history_id").last()
    return version.instance if version else record
