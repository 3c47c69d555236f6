import pytest

from exchange.participants import reach
from exchange.participants.models import Participant
from receipts.warrants.models import Warrant
from tests.support.warrants import stock
from toolkit.scope import scope
from warehouses.facilities.services import add_facility


@pytest.mark.parametrize("most_listed", [2000, 0])
def test_a_member_loses_sight_of_a_client_that_leaves_even_within_one_request(
    world, monkeypatch, most_listed
):
    monkeypatch.setattr(reach, "MOST_KEYS_LISTED", most_listed)
    [warrant] = stock(world)
    with scope():
        assert list(Warrant.visible_to(world.member)) == [warrant]
        client = Participant.objects.get(pk=warrant.holder_id)
        client.member = None
        client.save()
        assert not Warrant.visible_to(world.member)


def test_an_operator_reaches_a_new_facility_at_once(world):
    operator = world.warehouse.user.participant
    with scope():
        before = reach.facilities_of(operator.pk)
        added = add_facility(world.exchange, operator=operator, code="NEW", name="示例新库", region="上海")
        assert set(reach.facilities_of(operator.pk)) - set(before) == {added.pk}
