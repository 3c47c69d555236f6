"""The ways to declare a move."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from portal.demo.goods import weight_of
from tests.simulation.books import GOLD
from toolkit.actors import Actor

FACTORY_GOODS, WAREHOUSE_GOODS = ("RB", "AO", "BU"), ("CU", "NI", "SN", GOLD)
REASON = {"reason": "示例"}


@dataclass(frozen=True)
class Attempt:
    actor: Actor
    run: Callable[[Actor], object]
    then: Callable[[object], object] = lambda result: None


@dataclass(frozen=True)
class Move:
    name: str
    weight: float
    draw: Callable[..., Attempt | None]
    model: type | None = None
    """If it acts on a record, which `draw` is then given."""
    suits: Callable[..., bool] | None = None
    """Whether a row of the standing is one that it would usually be tried on."""


MOVES = []


def name_of(action):
    return f"{action.process.model.slug}/{action.name}"


def move(name, weight):
    def register(draw):
        MOVES.append(Move(name, weight, draw))
        return draw

    return register


def move_on(action, weight, among=lambda row: True, states=(), name=""):
    """A move whose `draw` is given a record for the action."""
    states = states or action.states

    def suits(row):
        return row.state in states and among(row)

    def register(draw):
        MOVES.append(Move(name or name_of(action), weight, draw, action.process.model, suits))
        return draw

    return register


def step(action, weight, by, inputs=lambda sim, case: {}, then=lambda sim, case, given: None, **which):
    """An action on a record. `by` is one of the cast, or the record's field that names the party.

    `inputs` returns None if the move makes no sense for that record.
    """

    @move_on(action, weight, **which)
    def draw(sim, case):
        party = case.facility.operator_id if by == "facility" else getattr(case, f"{by}_id", None)
        if (given := inputs(sim, case)) is None:
            return None
        return Attempt(
            sim.actors[party] if party else getattr(sim.world, by),
            lambda actor: action(actor, case, **given),
            lambda result: then(sim, case, given),
        )


def claim(action, weight, inputs, by=None, **which):
    """An action that opens a case over some warrants."""

    @move(name_of(action), weight)
    def draw(sim):
        if not (warrants := sim.some_warrants(**which)):
            return None
        given = inputs(sim, warrants)

        def then(result):
            case = getattr(result, "subject", result)
            sim.books.claims[case.number] = keys(warrants)
            sim.passwords[case.number] = getattr(result, "secret", None)

        actor = getattr(sim.world, by) if by else sim.actors[warrants[0].holder_id]
        return Attempt(actor, lambda actor: action(actor, warrants=warrants, **given), then)


def stock_under(product, count):
    """Gold is kept by its fine weight, and the sample's bars are 99.96% pure."""
    return weight_of(product, count) * (Decimal("0.9996") if product == GOLD else 1)


def keys(warrants):
    return {warrant.pk for warrant in warrants}


def with_reason(sim, case):
    return REASON


def some_held(sim, case):
    """None stands for all."""
    return {"warrants": list(case.held.order_by("pk")[: sim.random.randint(0, 1)])}


def freed(sim, case, given):
    sim.books.claims[case.number] -= keys(given["warrants"]) or set(sim.books.claims[case.number])
