"""Objections to goods, contests over a pickup, and the rulings on them."""

from decimal import Decimal
from functools import partial

from delivery.handover.models import Settlement
from disputes.blame import services as blame
from disputes.objections import cases
from disputes.objections.models import Objection
from disputes.rulings import services as rulings
from disputes.sources import outbounds, pickups, settlements
from portal.demo.cast import party_of
from receipts.pickups.blame import shortfalls
from tests.simulation.books import GOLD
from tests.simulation.moves.kit import REASON, Attempt, keys, move, move_on, name_of, step, with_reason
from tests.simulation.moves.losses import carried_out
from tests.simulation.moves.pickups import a_past_day
from tests.support.steps import upload
from toolkit import clock


def _filed(sim, claimant, case):
    sim.books.file(case, claimant, keys(case.warrants.all()))


def _object(action, sim, subject):
    claimant = getattr(subject, "buyer_id", None) or subject.owner_id
    given = {
        "statement": "示例",
        "inspector": party_of(sim.world.inspector),
        "report_number": "示例",
        "report": upload(),
        "reported_on": clock.today(),
        "goods_in_place": True,
    }
    return Attempt(
        sim.actors[claimant], lambda actor: action(actor, subject, **given), partial(_filed, sim, claimant)
    )


@move(name_of(settlements.object_to_settlement), 1)
def _object_to_a_sale(sim):
    latest = list(Settlement.objects.order_by("-pk")[:3])
    return _object(settlements.object_to_settlement, sim, sim.random.choice(latest)) if latest else None


move_on(pickups.file_objection, 0.7)(partial(_object, pickups.file_objection))
move_on(outbounds.object_to_outbound, 0.7, among=lambda row: row.product == GOLD)(
    partial(_object, outbounds.object_to_outbound)
)


def _contest(action, sim, pickup, side, **given):
    return Attempt(
        side,
        lambda actor: action(actor, pickup, statement="示例", **given),
        lambda case: _filed(sim, case.claimant_id, case),
    )


@move_on(blame.contest_blame, 1, states=blame.CONTESTABLE)
def _contest_blame(sim, pickup):
    if pickup.state not in blame.CONTESTABLE or not (found := shortfalls(sim.world.exchange, pickup)):
        return None
    blamed = found[sim.random.choice(sorted(found))]
    side = sim.actors[pickup.owner_id] if blamed.name == "OWNER" else sim.world.factory
    days = [str(day) for day in sorted(found) if found[day] is blamed]
    return _contest(blame.contest_blame, sim, pickup, side, days=days)


@move_on(blame.contest_attendance, 1, states=blame.CONTESTABLE)
def _contest_attendance(sim, pickup):
    if not pickup.pickup_day or clock.today() < pickup.pickup_day:
        return None
    if pickup.arrived_on and sim.chance(0.5):
        return _contest(blame.contest_attendance, sim, pickup, sim.world.factory)
    owner = sim.actors[pickup.owner_id]
    return _contest(blame.contest_attendance, sim, pickup, owner, came_on=a_past_day(sim, pickup))


def _ruling(sim, case):
    awarded = case.kind not in Objection.ABOUT_BLAME and sim.chance(0.8)
    return {"amount": Decimal(sim.random.randint(1, 10**7)) / 100 if awarded else None, **REASON}


def _part_ruling(sim, case):
    if case.quantity:
        return _ruling(sim, case) | {"quantity": case.quantity / 2}
    return _ruling(sim, case) | {"days": case.days[:1]} if len(case.days) > 1 else None


def _ruled(sim, case, given):
    sim.asked[case.number] = given["amount"]


def _review(sim, case):
    """Sometimes of a ruling that has been replaced."""
    made = list(case.rulings.order_by("pk"))
    return {"ruling": made[0 if sim.chance(0.2) else -1]} if made else None


def _approved(sim, case, given):
    if amount := sim.asked[case.number]:
        sim.books.awards[case.number] = amount
    if case.kind == Objection.Kind.LOSS:
        carried_out(sim, case)


def _sending_back(sim, case):
    return (given := _review(sim, case)) and given | REASON


def _is_no_loss(row):
    return row.kind != Objection.Kind.LOSS


step(rulings.uphold, 3, "decider", _ruling, _ruled, among=_is_no_loss)
step(rulings.uphold_in_part, 2, "decider", _part_ruling, _ruled, among=_is_no_loss)
step(rulings.dismiss, 0.5, "decider", with_reason)
step(rulings.approve, 8, "exchange2", _review, _approved)
step(rulings.send_back, 1, "exchange2", _sending_back)
step(cases.withdraw, 0.4, "claimant")
