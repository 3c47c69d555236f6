"""The portal's tables at one moment. They are read after every step, so each query is compiled only once."""

from collections import namedtuple
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from django.db import connection

from delivery.deliveries.models import Delivery, Proposal, Statement
from delivery.efp.models import Efp
from delivery.handover.models import Settlement
from delivery.invoices.models import Invoice
from disputes.objections.models import Objection
from disputes.waterfall.models import Waterfall
from exchange.corrections.models import Correction
from exchange.ledger.models import Account, Charge
from receipts.freezes.models import Freeze
from receipts.gold.models import Purchase
from receipts.issues.models import Issue
from receipts.margin.models import Lodgement
from receipts.outbound.models import Outbound, OutboundLine
from receipts.pickups.models import Pickup, PickupWarrant, Shipment, ShipmentLine
from receipts.pieces.models import WarrantPiece
from receipts.pledges.models import Pledge
from receipts.transfers.models import Transfer
from receipts.warrants.models import Warrant
from toolkit.db.fields import ExactField
from warehouses.guarantees.models import Guarantee
from warehouses.pieces.models import Piece
from warehouses.suspensions.models import Suspension

CASE = ("number", "state")
COLUMNS = {
    **dict.fromkeys((Issue, Transfer, Pledge, Freeze, Lodgement, Efp, Delivery, Proposal), CASE),
    **dict.fromkeys((Waterfall, Guarantee, Shipment, Pickup, Correction, Suspension), CASE),
    Invoice: (*CASE, "kind", "subject_key", "seller_id", "buyer_id", "payment", "margin_held"),
    Settlement: ("facility_id", "product"),
    Statement: (*CASE, "side"),
    Outbound: (*CASE, "product"),
    Objection: (*CASE, "kind"),
    Warrant: (
        *("product", "quantity", "holder_id", "state", "facility_id"),
        *("claim_key", "overlying_freeze", "held_under"),
    ),
    WarrantPiece: ("warrant_id", "piece_id"),
    Account: ("participant_id", "kind", "balance"),
    Charge: ("kind", "subject_key", "amount", "paid", "state"),
    Piece: ("in_stock", "weight", "facility_id", "product"),
    OutboundLine: ("warrant_id",),
    PickupWarrant: ("warrant_id", "shipped", "closed_on"),
    ShipmentLine: ("shipment_id", "quantity"),
    Purchase: ("buyer_id", "remaining"),
}


@dataclass(frozen=True)
class Standing:
    """Two are equal if nothing was written in between. `standing[model]` gives rows in order of key."""

    tables: dict
    row_counts: list

    @classmethod
    def read(cls):
        # The driver's own cursor: Django's costs more than these small queries do.
        fetch = connection.connection.execute
        tables = {}
        for model in COLUMNS:
            query, as_row = _reader(model)
            tables[model] = list(map(as_row, fetch(query).fetchall()))
        return cls(tables, fetch(_count_every_table()).fetchall())

    def __getitem__(self, model):
        return self.tables[model]

    def cases(self, model, states):
        return [row for row in self[model] if row.state in states]


@cache
def _reader(model):
    fields = [model._meta.pk, *map(model._meta.get_field, COLUMNS[model])]
    places = [field.places if isinstance(field, ExactField) else None for field in fields]
    row = namedtuple(model.__name__, ("pk", *COLUMNS[model]))

    @cache
    def as_row(values):
        pairs = zip(values, places, strict=True)
        return row(*(Decimal(value).scaleb(-shift) if shift and value else value for value, shift in pairs))

    columns = ", ".join(field.column for field in fields)
    return f"SELECT {columns} FROM {model._meta.db_table} ORDER BY 1", as_row


@cache
def _count_every_table():
    counts = (f"(SELECT count(*) FROM {table})" for table in connection.introspection.table_names())
    return f"SELECT {', '.join(counts)}"
