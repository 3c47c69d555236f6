"""What a running pickup has cost, what waiting will cost, and the warnings that go with that."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.ledger.models import CHARGE_KINDS
from exchange.notices.services import notify
from receipts.pickups.application import pickups
from receipts.pickups.assessment import assess_stage, stages_of
from receipts.pickups.models import Pickup
from receipts.pickups.settlement import debts_of
from receipts.warrants.standstill import is_frozen
from rulebook.pickup import Outcome
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actors import SYSTEM, Actor
from toolkit.clock import DAY
from toolkit.web.facts import Grid

WARNING_DAYS = 3
NOTHING = Decimal("0.00")


def costs(pickup: Pickup, today: date) -> Grid | None:
    """Each charge as yesterday ended, and what today and tomorrow add if nothing more happens."""
    if pickup.state not in Pickup.RUNNING or pickup.amounts_agreed:
        return None
    totals: dict[tuple[str, object], list[Decimal]] = defaultdict(lambda: [NOTHING] * 3)
    for stage in stages_of(pickup):
        for index, day in enumerate((today - DAY, today, today + DAY)):
            for kind, payer, _payee, working in debts_of(pickup, assess_stage(SYSTEM, pickup, stage, day)):
                totals[kind, payer][index] += working.value or NOTHING
    rows = [
        {
            "charge": str(CHARGE_KINDS[kind]),
            "payer": payer,
            "accrued": past,
            "today": now - past,
            "tomorrow": later - now,
        }
        for (kind, payer), (past, now, later) in totals.items()
        if past or now or later
    ]
    columns = {
        "charge": _("Charge"),
        "accrued": _("So far"),
        "today": _("Today"),
        "tomorrow": _("Tomorrow"),
        "payer": _("Paid by"),
    }
    return Grid(columns, rows) if rows else None


@dataclass(frozen=True)
class LastChance:
    name: str
    text: Phrase
    """What must be done by the end of the window, and what follows otherwise."""
    warns_owner: bool = True


def stands_still(pickup: Pickup) -> bool:
    return bool(pickup.barred) and is_frozen(pickup)


def last_chance(pickup: Pickup, as_of: date) -> LastChance | None:
    end, rules = pickup.window_end.value, pickup.book.require_factory()
    if pickup.state != Pickup.State.CONFIRMED or as_of > end:
        return None
    if stands_still(pickup):
        text = Phrase(
            "The pickup is frozen, and nobody is late meanwhile. If the order is wrong, ask for the freeze "
            "to be struck out. Otherwise a new plan follows it."
        )
        return LastChance("frozen", text, warns_owner=False)
    stage = stages_of(pickup)[-1]
    at_close = assess_stage(SYSTEM, pickup, replace(stage, facts=replace(stage.facts, terminate=True)), end)
    if at_close.lapsed:
        text = Phrase(
            "The owner must come by %(day)s, or the pickup lapses at %(rate)s CNY a tonne.",
            day=end,
            rate=rules.lapse.rate,
        )
        return LastChance("lapse", text)
    if pickup.termination_lodged_on and at_close.terminated:
        text = Phrase(
            "Unless shipped by %(day)s, %(quantity)s t is terminated at %(percent)s%% of the price.",
            quantity=at_close.terminated,
            day=end,
            percent=rules.termination.percent,
        )
        return LastChance("lodged", text, warns_owner=False)
    if any(one.outcome is Outcome.TERMINATED and one.due_on <= as_of for one in at_close.parcels):
        text = Phrase(
            "The owner can terminate the %(quantity)s t still unshipped, for %(percent)s%% of the price, "
            "only through %(day)s.",
            quantity=at_close.terminated,
            percent=rules.termination.percent,
            day=end,
        )
        return LastChance("termination", text)
    return None


def warn_the_owner(actor: Actor, pickup: Pickup) -> None:
    end = pickup.window_end.value
    # Tomorrow's goods count, since the notice is read tomorrow.
    chance = last_chance(pickup, actor.day + DAY)
    if chance and chance.warns_owner:
        notify([pickup.owner_id], pickup, chance.text, once=f"{chance.name} {end}")


@pickups.waits
def _before_the_window_ends(pickup: Pickup) -> Iterator[Wait]:
    if pickup.state == Pickup.State.CONFIRMED:
        yield Wait(None, due=pickup.window_end.value - (WARNING_DAYS + 1) * DAY, then=warn_the_owner)
