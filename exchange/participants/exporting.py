from collections.abc import Iterator

from exchange.participants.access import Role
from exchange.participants.importing import COLUMNS, ROLES
from exchange.participants.models import Participant
from toolkit.exports.registers import ROWS_A_QUERY, exporter


@exporter("participants", COLUMNS, role=ROLES)
def participant_rows() -> Iterator[dict[str, object]]:
    """Without the exchange, since every installation has its own."""
    parties = Participant.objects.exclude(role=Role.EXCHANGE).select_related("member").order_by("code")
    for party in parties.iterator(ROWS_A_QUERY):
        yield vars(party) | {"member": party.member and party.member.code}
