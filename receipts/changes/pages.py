from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import Role
from receipts.changes.models import Change
from receipts.changes.of_pieces import weight_that_would_count
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource


class Changes(Resource):
    model = Change
    columns = ("number", "product", "count", "owner", "facility", "opened_on", "state")
    details = (
        "quantity",
        "piece",
        "piece_number",
        "booked_weight",
        "piece_weight",
        "counted_weight",
        "slot",
        "producer",
        "brand",
        "grade",
        "size",
        "goods_date",
        "reason",
        "warrant_numbers",
    )
    filters = ("state", "product", "opened_on")
    search = ("number", "owner__name")
    menu = Menu(menus.GOODS, 68, (Role.EXCHANGE, Role.WAREHOUSE, Role.FACTORY))

    @derived(_("weight of the piece on the books"))
    @staticmethod
    def booked_weight(change: Change) -> Decimal | None:
        is_open = change.piece_weight and change.state in Change.HOLDING
        return (change.piece.gross or change.piece.weight) if change.piece and is_open else None

    @derived(_("weight that would count on the warrant"))
    @staticmethod
    def counted_weight(change: Change) -> Decimal | None:
        is_open = change.piece_weight and change.state in Change.HOLDING
        return weight_that_would_count(change) if is_open else None
