"""Courts' freezes, over whatever claims the warrants are under."""

from portal.demo.cast import party_of
from receipts.freezes import services as freezes
from receipts.freezes.execution import execute
from receipts.warrants.models import Warrant
from tests.simulation.moves.kit import Attempt, keys, move, step
from tests.support.steps import upload


def _order(sim, case=None):
    return {"reference": f"示例-{sim.random.getrandbits(32)}", "document": upload()}


@move("freezes/new", 2)
def _freeze(sim):
    claimed = [row.pk for row in sim.now[Warrant] if row.claim_key and row.state == "live"]
    if claimed and sim.chance(0.6):
        warrants = list(Warrant.objects.filter(pk=sim.random.choice(claimed)))
    elif not (warrants := sim.some_warrants()):
        return None
    given = _order(sim) | {"authority": "示例法院", "ends_on": sim.a_day(-1, 20)}

    def then(freeze):
        assert keys(freeze.covered) == keys(warrants), "freeze: it does not cover all that the order names"
        sim.books.frozen[freeze.number] = keys(warrants)
        sim.books.leave_deliveries(sim.now, keys(warrants))

    return Attempt(
        sim.world.exchange, lambda actor: freezes.freeze_warrants(actor, warrants=warrants, **given), then
    )


def _execution(sim, case):
    return _order(sim) | {"recipient": party_of(sim.an_owner()), "ends_security": sim.chance(0.7)}


def _executed(sim, case, given):
    taken = {key for key, number in sim.books.in_force(sim.now).items() if number == case.number}
    for held in (
        *sim.books.frozen.values(),
        *(sim.books.claims[one] for one in sim.books.securities(sim.now)),
    ):
        held -= taken
    sim.books.recall_notices(sim.now, taken)
    sim.books.hand_over(taken, given["recipient"].pk)


step(freezes.unfreeze, 1.5, "exchange", _order)
step(execute, 1, "exchange", _execution, _executed)
