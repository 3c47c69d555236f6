"""Which of a warehouse's slots are indoors, and which in the yard. Only the exchange speaks for the past."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from functools import partial

from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, Role, is_exchange, role
from exchange.participants.models import the_exchange
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.forms.fields import ReasonForm, half_width
from toolkit.wording import as_phrase
from warehouses.facilities.models import Facility
from warehouses.tariffs.forms import AreaForm
from warehouses.tariffs.models import Area, StorageArea
from warehouses.tariffs.rates import stretches
from warehouses.tariffs.services import IN_FORCE_UNTIL_WITHDRAWN, REPLACED

storage_areas = Process(StorageArea, **IN_FORCE_UNTIL_WITHDRAWN)
BETWEEN_SLOTS = re.compile(r"[,;、]")
_BEFORE_THE_NUMBER = re.compile(r"(?<=[^\W\d_])_?(?=\d)")


def _spelt(slot: str) -> str:
    return str(half_width(slot)).upper()


def _names_in(slot: str) -> list[str]:
    names = [name.strip() for name in BETWEEN_SLOTS.split(_spelt(slot))]
    # A long list of slots is cut short, and half a name says nothing.
    return [name for name in names if not name.endswith("...")] or names


@storage_areas.start(
    _("Set a storage area"),
    done=_("Storage area set"),
    by=role(Phrase("the facility's staff"), Role.WAREHOUSE) | EXCHANGE,
    form=AreaForm,
    help=_(
        "It decides which storage tariff applies, and where goods that must be indoors cannot go. "
        "Those with warrants there, and the exchange, are told."
    ),
    remedy=put_right_by("withdraw", "new"),
)
def set_area(
    actor: Actor, *, facility: Facility, area: str, effective_from: date, slots: str = ""
) -> StorageArea:
    new = StorageArea(
        facility=facility, slots=_spelt(slots), area=area, effective_from=effective_from, entered_on=actor.day
    )
    (THE_FACILITY | EXCHANGE).require(actor, new)
    _require_say_over_its_days(actor, new)
    if BETWEEN_SLOTS.search(new.slots) or "*" in new.slots:
        raise Refusal(Phrase("Give one beginning, such as A-, with no list or asterisk."), field="slots")
    lock_one(facility)
    for earlier in StorageArea.known().filter(
        facility=facility, slots=new.slots, effective_from=effective_from
    ):
        withdraw_area(actor, earlier, reason=REPLACED)
    new.save()
    text = Phrase(
        "From %(day)s, storage in %(slots)s at %(facility)s is priced as “%(area)s”.",
        day=effective_from,
        slots=f"{new.slots}*" if new.slots else Phrase("all slots not otherwise listed"),
        facility=facility,
        area=as_phrase(Area(area).label),
    )
    if area == Area.YARD:
        text = Phrase("%(event)s Goods that must be stored indoors cannot go there.", event=text)
    _tell(actor, new, text)
    return new


def _require_say_over_its_days(actor: Actor, area: StorageArea) -> None:
    if area.effective_from < actor.day and not is_exchange(actor):
        message = Phrase("That would reprice days gone by, which only the exchange can do.")
        raise Refusal(message, field="effective_from")


@storage_areas.action(
    _("Withdraw"),
    name="withdraw",
    done=_("Withdrawn"),
    by=THE_FACILITY | EXCHANGE,
    states=(StorageArea.State.PUBLISHED,),
    check=_require_say_over_its_days,
    form=ReasonForm,
    danger=True,
    help=_("For a mistake: the figure counts as never published. To change one, set a new one."),
    remedy=put_right_by("new"),
)
def withdraw_area(actor: Actor, area: StorageArea, *, reason: str | Phrase) -> None:
    area.state, area.withdrawn_on = StorageArea.State.WITHDRAWN, actor.day
    _tell(actor, area, Phrase("This storage area was withdrawn: %(reason)s", reason=reason))


def _tell(actor: Actor, area: StorageArea, text: Phrase) -> None:
    holders = area.facility.warrants.exclude(state="cancelled").values_list("holder", flat=True).distinct()
    concerned = {*holders, area.facility.operator_id, the_exchange().pk}
    notify(sorted(concerned - {actor.party_id}), area, text)


class SitePlans:
    """Storage areas held in memory."""

    def __init__(self, areas: Iterable[StorageArea]) -> None:
        self._areas: dict[int, list[StorageArea]] = defaultdict(list)
        for area in sorted(areas, key=lambda one: (len(one.slots), one.effective_from), reverse=True):
            self._areas[area.facility_id].append(area)

    @property
    def facilities(self) -> set[int]:
        return set(self._areas)

    def spans(self, facility_id: int, slot: str, first: date, last: date) -> Iterator[tuple[date, date, str]]:
        """The first day, last day and area of each stretch. Goods spread over both areas are in neither."""
        changes = (area.effective_from for area in self._areas.get(facility_id, ()))
        return stretches(first, last, changes, partial(self._area_of, facility_id, _names_in(slot)))

    def reaches_the_yard(self, facility_id: int, slot: str, day: date) -> bool:
        """Whether the slot, or any of a list of them, is there."""
        names = _names_in(slot)
        if any(self._area_of(facility_id, [name], day) == Area.YARD for name in names):
            return True
        beginnings = tuple(area.slots for area in self._areas.get(facility_id, ()) if area.slots)
        parts = ("".join(part.split()) for name in names for part in name.split("/"))
        # Y01 is taken for Y-01, unless it is described as it stands.
        meant = (
            part if part.startswith(beginnings) else _BEFORE_THE_NUMBER.sub("-", part, 1) for part in parts
        )
        return any(
            name.startswith(beginnings) and self._area_of(facility_id, [name], day) == Area.YARD
            for name in meant
        )

    def is_indoors(self, facility_id: int, slot: str, day: date) -> bool:
        return self._area_of(facility_id, _names_in(slot), day) == Area.INDOORS

    def _area_of(self, facility_id: int, names: Iterable[str], day: date) -> str:
        in_force = [area for area in self._areas.get(facility_id, ()) if area.effective_from <= day]
        found = {next((one.area for one in in_force if name.startswith(one.slots)), "") for name in names}
        return found.pop() if len(found) == 1 else ""
