from collections.abc import Iterator

from delivery.positions.files import COLUMNS
from delivery.positions.models import Position
from delivery.positions.words import PURPOSES
from toolkit.exports.registers import ROWS_A_QUERY, exporter

LONG_AND_SHORT = [column for column in COLUMNS if column.key not in ("side", "lots")]


@exporter("positions", LONG_AND_SHORT, purpose=PURPOSES)
def position_rows() -> Iterator[dict[str, object]]:
    positions = Position.objects.select_related("participant")
    for position in positions.order_by("day", "contract", "participant__code", "purpose").iterator(
        ROWS_A_QUERY
    ):
        yield vars(position) | {"participant": position.participant.code}
