from decimal import Decimal

from exchange.participants.access import Role
from exchange.participants.services import add_participant, edit_participant
from portal.demo.cast import Cast, party_of
from portal.demo.stories.script import Script
from rulebook.catalog import rulebook_for
from toolkit import clock
from warehouses.declarations.services import declare


def client_moves_to_another_member(cast: Cast) -> Script:
    """The deposit on its bitumen is still in the former member's reserve."""
    yield 1
    client = add_participant(
        cast.exchange, code="C090", name="示例丁沥青有限公司", role=Role.OWNER, member=party_of(cast.member)
    )
    rule = rulebook_for("BU", clock.today()).declaration
    declare(
        cast.member,
        owner=client,
        facility=cast.depot,
        product="BU",
        quantity=rule.minimum or Decimal(2000),
        expected_on=clock.today() + (rule.days_ahead or 3) * clock.DAY,
    )
    yield 0
    member = add_participant(cast.exchange, code="M090", name="示例第二期货有限公司", role=Role.MEMBER)
    edit_participant(
        cast.exchange, client, name=client.name, member=member, natural_person=False, active=True
    )


STORIES = (client_moves_to_another_member,)
