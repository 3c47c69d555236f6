from portal.demo import goods
from tests.support.articles import shows
from tests.support.factories import under_way
from tests.support.particulars import from_the_factory, gaps, stated
from tests.support.pickups import send


@shows("OP 18")
def test_a_warehouse_warrant_states_its_weight_and_its_rolls(world, api, product):
    [warrant] = goods.take_in(world, product)
    said = stated(api, warrant)
    assert (said["quantity"], said["piece_count"]) == ("40 t; actual weight 40 t", "Rolls: 50")


@shows("OP 18")
def test_a_factory_states_its_rolls_or_is_asked_for_them(world, api, product):
    [counted], [silent] = from_the_factory(api, product, piece_count=48), from_the_factory(api, product)
    assert stated(api, counted)["piece_count"] == "Rolls: 48"
    assert gaps(api, silent)["piece_count"] == "keeper"
    assert sum("Piece count" in text for text in world.notices(world.factory)) == 1


@shows("OP 18")
def test_rolls_counted_as_they_leave_reach_the_warrant(world, api, product):
    pickup = under_way(world, product)
    warrant = pickup.items.get().warrant
    send(world, pickup, 0, 32, pieces=40)
    assert api.read("owner", warrant)["piece_count"] is None
    send(world, pickup, 0, 8, pieces=10)
    assert api.read("owner", warrant)["piece_count"] == 50
    assert stated(api, warrant)["piece_count"] == "Rolls: 50"
