from portal.demo import goods
from tests.support.articles import shows
from tests.support.particulars import from_the_factory, gaps, stated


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
