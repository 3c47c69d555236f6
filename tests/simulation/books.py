"""What the simulation expects, kept apart from the portal's own tables, and the checks against them."""

from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal

from delivery.deliveries.models import Statement
from delivery.efp.models import Efp
from delivery.invoices.models import Invoice
from disputes.objections.models import Objection
from exchange.ledger.models import NEVER_OVERDRAWN, Account, Charge, Purse
from receipts.freezes.models import Freeze
from receipts.gold.models import Purchase
from receipts.issues.models import Issue
from receipts.margin.models import Lodgement
from receipts.outbound.models import Outbound, OutboundLine
from receipts.pickups.models import Pickup, PickupWarrant, ShipmentLine
from receipts.pledges.models import Pledge
from receipts.transfers.models import Transfer
from receipts.warrants.models import Warrant
from tests.simulation.supervised import check_holds, check_suspensions
from warehouses.pieces.models import Piece

GOLD, FEN = "AU", Decimal("0.01")
HOLDING = {
    **{model: model.HOLDING for model in (Transfer, Pledge, Lodgement, Outbound, Efp)},
    Pickup: ("applied", "offered", "lapsed", *Pickup.RUNNING),
    Issue: ("issued",),
    Statement: ("open",),
}


def _totals(pairs):
    totals = Counter()
    for key, amount in pairs:
        totals[key] += amount
    return _not_zero(totals)


def _not_zero(amounts):
    return {key: amount for key, amount in amounts.items() if amount}


@dataclass
class Books:
    """Changed only when an action is acknowledged."""

    pooled: dict
    """Whose funds are counted with another's: the day-end passes forfeited deposits between the two."""
    funds: Counter = field(default_factory=Counter)
    """What each participant has with the exchange, free or held."""
    goods: dict = field(default_factory=dict)
    """Each warrant's product and quantity."""
    holders: dict = field(default_factory=dict)
    claims: dict = field(default_factory=dict)
    """The warrants that each case took, by its number."""
    frozen: dict = field(default_factory=dict)
    """The warrants that each freeze covers, in force or queued."""
    disputed: dict = field(default_factory=dict)
    """Each dispute's claimant, and the warrants that it names."""
    never_parted_with: dict = field(default_factory=dict)
    """Those of them that the claimant has held ever since it filed."""
    in_stock: Decimal = Decimal(0)
    loaded: dict = field(default_factory=dict)
    """The warrant of each piece that has left under an outbound."""
    last_load: dict = field(default_factory=dict)
    shipped: dict = field(default_factory=dict)
    declined: set = field(default_factory=set)
    destroyed: set = field(default_factory=set)
    held: dict = field(default_factory=dict)
    """The warrants that each report of damage or loss names."""
    suspensions: dict = field(default_factory=dict)
    """Each that is in force: its facility, its product or nothing for all, and what it stops."""
    barred: dict = field(default_factory=dict)
    """The products that a party may neither deliver nor take."""
    invoiced: Counter = field(default_factory=Counter)
    """The payment for each sale of gold through the exchange, by its case, seller and buyer."""
    gold_bought: Counter = field(default_factory=Counter)
    """Through delivery or EFP, and neither sold on nor taken out."""
    delivered: set = field(default_factory=set)
    """The warrants that make it up."""
    drawn: dict = field(default_factory=dict)
    """Those that each outbound's shipping notice took from it."""
    paid: Counter = field(default_factory=Counter)
    taken_back: Counter = field(default_factory=Counter)
    awards: dict = field(default_factory=dict)

    def hand_over(self, warrants, buyer):
        for key in warrants:
            if self.holders[key] != buyer:
                self.use_gold(self.holders[key], [key])
                self.holders[key] = buyer
                for kept in self.never_parted_with.values():
                    kept.discard(key)

    def file(self, case, claimant, named):
        self.disputed[case.number] = claimant, named
        self.never_parted_with[case.number] = {key for key in named if self.holders[key] == claimant}

    def leave_deliveries(self, now, warrants):
        for statement in now.cases(Statement, ("open",)):
            self.claims.get(statement.number, set()).difference_update(warrants)

    def use_gold(self, holder, warrants):
        self.gold_bought[holder] -= self.gold_in(self.delivered.intersection(warrants))
        self.delivered.difference_update(warrants)

    def recall_notices(self, now, warrants):
        """An order or a loss that takes gold before its first bar has left undoes the shipping notice."""
        for case in now.cases(Outbound, Outbound.HOLDING):
            its_own = self.claims[case.number]
            if its_own & set(warrants) and not its_own & set(self.loaded.values()):
                for key in self.drawn.pop(case.number, ()):
                    self.delivered.add(key)
                    self.gold_bought[self.holders[key]] += self.gold_in([key])

    def gold_in(self, warrants):
        return sum(quantity for product, quantity in map(self.goods.get, warrants) if product == GOLD)

    def add_funds(self, party, amount):
        self.funds[self.pooled.get(party, party)] += amount

    def in_force(self, now):
        """Each frozen warrant's freeze: the earliest open one that covers it."""
        orders = reversed(now.cases(Freeze, Freeze.OPEN))
        return {key: order.number for order in orders for key in self.frozen[order.number]}

    def securities(self, now):
        return [case.number for model in (Pledge, Lodgement) for case in now.cases(model, model.HOLDING)]

    def check(self, now, before):
        self._check_freezes(now, before)
        check_holds(self, now, before)
        check_suspensions(self, now, before)
        self._check_goods(now)
        self._check_title(now)
        self._check_money(now)
        self._check_invoices(now)

    def _check_freezes(self, now, before):
        in_force = self.in_force(now)
        marked = {
            one.pk: one.overlying_freeze or one.claim_key
            for one in now[Warrant]
            if one.overlying_freeze or one.claim_key.startswith(Freeze.prefix)
        }
        assert marked == in_force, "freeze: the earliest open order is not the one in force"
        earlier = {one.pk: (one.holder_id, one.state == "cancelled") for one in before[Warrant]}
        held = (one for one in now[Warrant] if one.pk in in_force)
        assert all(earlier[one.pk] == (one.holder_id, one.state == "cancelled") for one in held), (
            "freeze: title passed, or goods left"
        )

    def _check_goods(self, now):
        on_warrants = {warrant.pk: (warrant.product, warrant.quantity) for warrant in now[Warrant]}
        assert on_warrants == self.goods, "goods: the warrants are not what was issued"
        in_stock = sum(piece.weight for piece in now[Piece] if piece.in_stock)
        assert in_stock == self.in_stock, "goods: the stock is not what came in less what left"
        shipped = _totals((line.shipment_id, line.quantity) for line in now[ShipmentLine])
        assert shipped == self.shipped, "goods: a shipment is lost or doubled"
        served = sum(item.shipped for item in now[PickupWarrant])
        assert served == sum(shipped.values()), "goods: the warrants were not served what was shipped"
        uncollected = now.cases(Outbound, (Outbound.State.LAPSED, Outbound.State.SPOT_TAKEN))
        gone = [
            *self.declined,
            *self.destroyed,
            *(line.warrant_id for line in now[OutboundLine]),
            *(item.warrant_id for item in now[PickupWarrant] if item.closed_on),
            *(key for case in uncollected if case.product == GOLD for key in self.claims[case.number]),
        ]
        cancelled = [warrant.pk for warrant in now[Warrant] if warrant.state == "cancelled"]
        assert sorted(gone) == cancelled, "goods: a warrant is cancelled if, and only if, its goods went once"
        assert not any(piece.in_stock for piece in now[Piece] if piece.pk in self.loaded), (
            "goods: left, yet here"
        )
        begun = set(self.loaded.values()) - set(cancelled)
        free = [
            one for one in now[Warrant] if one.pk in begun and not one.claim_key.startswith(Outbound.prefix)
        ]
        assert not free, "goods: a part-loaded warrant has got out of its outbound"
        unused = _totals((purchase.buyer_id, purchase.remaining) for purchase in now[Purchase])
        assert unused == _not_zero(self.gold_bought), "goods: a purchase of gold is not used once"

    def _check_title(self, now):
        holders = {warrant.pk: warrant.holder_id for warrant in now[Warrant]}
        assert holders == self.holders, "holder: title is not where the acknowledged actions put it"
        standing = {warrant.pk for warrant in now[Warrant] if warrant.state != "cancelled"}
        expected = sorted(
            (key, case.number)
            for model, states in HOLDING.items()
            for case in now.cases(model, states)
            for key in self.claims.get(case.number, set()) & standing
        )
        claimed = {warrant.pk: warrant.claim_key for warrant in now[Warrant] if warrant.claim_key}
        disputes = [case.number for case in now.cases(Objection, Objection.OPEN)]
        found = [(key, case) for key, case in claimed.items() if case not in (*disputes, *self.frozen)]
        assert found == expected, "claim: each open case has its warrants to itself"
        for case in disputes:
            claimant, named = self.disputed[case]
            locked = {key for key in claimed if claimed[key] == case}
            own = {key for key in named if holders[key] == claimant}
            assert locked <= own, "claim: a dispute locks only the claimant's warrants that it names"
            assert self.never_parted_with[case] & standing <= set(claimed), "claim: disputed goods are free"

    def _check_money(self, now):
        accounts, charges = now[Account], now[Charge]
        assert sum(account.balance for account in accounts) == 0, "money: the accounts do not sum to zero"
        with_exchange = [one for one in accounts if one.kind in NEVER_OVERDRAWN]
        assert all(one.balance >= 0 for one in with_exchange), "money: a reserve is overdrawn"
        funds = _totals(
            (self.pooled.get(a.participant_id, a.participant_id), a.balance) for a in with_exchange
        )
        assert funds == _not_zero(self.funds), "money: funds are not where the acknowledged actions put them"
        receivable = sum(one.balance for one in accounts if one.kind == Purse.RECEIVABLE)
        unpaid = sum(charge.amount - charge.paid for charge in charges)
        assert receivable == unpaid, "money: what is receivable is not what is unpaid"
        paid = {charge.pk: charge.paid for charge in charges if charge.paid}
        assert paid == _not_zero(self.paid), "money: a payment is lost or doubled"
        awards = _totals((charge.subject_key, charge.amount) for charge in charges if charge.kind == "award")
        assert awards == self.awards, "money: the awards are not what was ruled and approved"

    def _check_invoices(self, now):
        """Of the simulated products, only gold's rulebook asks for one."""
        owed = _totals(((one.subject_key, one.seller_id, one.buyer_id), one.payment) for one in now[Invoice])
        assert owed == _not_zero(self.invoiced), "invoice: each sale of gold is invoiced once"
        assert not any(one.margin_held for one in now.cases(Invoice, ("confirmed",))), (
            "invoice: it is in, and margin is still held"
        )
        after_delivery = (one for one in now[Invoice] if one.kind == "delivery")
        assert all(one.margin_held <= round(one.payment * 15 / 100, 2) + FEN for one in after_delivery), (
            "invoice: more than 15% is held"
        )
        in_purses = sum(one.balance for one in now[Account] if one.kind == Purse.HELD)
        assert sum(one.margin_held for one in now[Invoice]) <= in_purses, "invoice: its margin is in no purse"
