"""What the simulation expects, kept apart from the portal's own tables, and the checks against them."""

from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache

from django.db import connection
from django.db.models import Sum

from exchange.ledger.models import NEVER_OVERDRAWN, Account, Charge, Purse
from receipts.freezes.models import Freeze
from receipts.issues.models import Issue
from receipts.margin.models import Lodgement
from receipts.outbound.models import Outbound, OutboundLine
from receipts.pickups.models import Pickup, PickupWarrant, ShipmentLine
from receipts.pledges.models import Pledge
from receipts.transfers.models import Transfer
from receipts.warrants.models import Warrant
from warehouses.pieces.models import Piece

HOLDING = {
    **{model: model.HOLDING for model in (Transfer, Pledge, Freeze, Lodgement, Outbound)},
    Pickup: ("applied", "offered", *Pickup.RUNNING),
    Issue: ("issued",),
}


@dataclass(frozen=True)
class Standing:
    """The database at one moment. Two are equal if nothing was written in between."""

    warrants: list
    accounts: list
    charges: list
    states: dict
    row_counts: list

    @classmethod
    def read(cls):
        def rows(model, *names):
            return list(model.objects.order_by("pk").values_list(*names, named=True))

        with connection.cursor() as cursor:
            cursor.execute(_count_every_table())
            row_counts = cursor.fetchall()
        return cls(
            rows(Warrant, "pk", "product", "quantity", "holder_id", "state", "claim_key", "facility_id"),
            rows(Account, "code", "kind", "balance"),
            rows(Charge, "pk", "amount", "paid", "state"),
            {model: rows(model, "pk", "number", "state") for model in HOLDING},
            row_counts,
        )

    def keys_of(self, model, states):
        rows = self.charges if model is Charge else self.states[model]
        return [row.pk for row in rows if row.state in states]


@cache
def _count_every_table():
    counts = (f"(SELECT count(*) FROM {table})" for table in connection.introspection.table_names())
    return f"SELECT {', '.join(counts)}"


def _total(rows, name):
    return rows.aggregate(total=Sum(name))["total"] or 0


@dataclass
class Books:
    """Changed only when an action is acknowledged."""

    issued: Counter = field(default_factory=Counter)
    holders: dict = field(default_factory=dict)
    claims: dict = field(default_factory=dict)
    """The warrants that each case took, by its number."""
    in_stock: Decimal = Decimal(0)
    shipped: Decimal = Decimal(0)
    declined: set = field(default_factory=set)

    def check(self, now):
        self._check_goods(now)
        self._check_title(now)
        self._check_money(now)

    def _check_goods(self, now):
        on_warrants = Counter()
        for warrant in now.warrants:
            on_warrants[warrant.product] += warrant.quantity
        assert on_warrants == self.issued, "goods: the warrants are not what was issued"
        in_stock = _total(Piece.objects.filter(in_stock=True), "weight")
        assert in_stock == self.in_stock, "goods: the stock is not what came in less what left"
        shipped = _total(ShipmentLine.objects, "quantity"), _total(PickupWarrant.objects, "shipped")
        assert shipped == (self.shipped, self.shipped), "goods: shipments are lost or doubled"
        gone = [
            *self.declined,
            *OutboundLine.objects.values_list("warrant", flat=True),
            *PickupWarrant.objects.exclude(closed_on=None).values_list("warrant", flat=True),
        ]
        cancelled = [warrant.pk for warrant in now.warrants if warrant.state == "cancelled"]
        assert sorted(gone) == cancelled, "goods: a warrant is cancelled if, and only if, its goods went once"

    def _check_title(self, now):
        holders = {warrant.pk: warrant.holder_id for warrant in now.warrants}
        assert holders == self.holders, "holder: title is not where the acknowledged actions put it"
        standing = {warrant.pk for warrant in now.warrants if warrant.state != "cancelled"}
        expected = sorted(
            (key, case.number)
            for model, states in HOLDING.items()
            for case in now.states[model]
            if case.state in states
            for key in self.claims[case.number] & standing
        )
        found = [(warrant.pk, warrant.claim_key) for warrant in now.warrants if warrant.claim_key]
        assert found == expected, "claim: each open case has its warrants to itself"

    def _check_money(self, now):
        assert sum(account.balance for account in now.accounts) == 0, "money: the accounts do not sum to zero"
        overdrawn = [one.code for one in now.accounts if one.kind in NEVER_OVERDRAWN and one.balance < 0]
        assert not overdrawn, "money: a reserve is overdrawn"
        receivable = sum(one.balance for one in now.accounts if one.kind == Purse.RECEIVABLE)
        unpaid = sum(charge.amount - charge.paid for charge in now.charges)
        assert receivable == unpaid, "money: what is receivable is not what is unpaid"
