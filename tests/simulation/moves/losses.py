"""Damage or loss in store, over whatever claims the warrants are under, and the rulings on it."""

from collections import Counter
from decimal import Decimal

from disputes.losses import doubting, reporting
from disputes.losses.ruling import rule_on_loss
from disputes.objections.models import Objection
from exchange.ledger.models import Charge
from receipts.freezes.models import Freeze
from receipts.margin.models import Lodgement
from receipts.pieces.models import WarrantPiece
from receipts.pledges.models import Pledge
from receipts.warrants.models import Warrant
from tests.simulation.books import FEN
from tests.simulation.moves.kit import REASON, Attempt, keys, move, step, with_reason
from warehouses.pieces.models import Piece


@move("objections/report-loss", 1.5)
def _report(sim):
    """Mostly of a claimed warrant, with others of its product and any holder."""
    depot = sim.world.depot.pk
    rows = [row for row in sim.now[Warrant] if row.facility_id == depot and row.state != "cancelled"]
    if not (rows := [row for row in rows if not row.held_under or sim.chance(0.1)]):
        return None
    claimed = [row for row in rows if row.claim_key]
    first = sim.random.choice(claimed if claimed and sim.chance(0.8) else rows)
    others = [row.pk for row in rows if row.product == first.product and sim.chance(0.25)]
    warrants = list(Warrant.objects.filter(pk__in=[first.pk, *others[:2]]).order_by("pk"))
    action, actor = sim.random.choice(
        (
            (reporting.report_loss, sim.world.warehouse),
            (reporting.report_loss, sim.world.exchange),
            (reporting.claim_loss, sim.actors[first.holder_id]),
        )
    )

    def then(reply):
        cases = Objection.objects.filter(kind=Objection.Kind.LOSS).exclude(number__in=sim.books.held)
        reported = []
        for case in cases:
            named = sim.books.held[case.number] = keys(case.warrants.all())
            assert {sim.books.holders[key] for key in named} == {case.claimant_id}, "hold: not the holder's"
            sim.books.file(case, case.claimant_id, named)
            reported += named
        assert sorted(reported) == sorted(keys(warrants)), "hold: each warrant is in one dispute"
        sim.books.leave_deliveries(sim.now, reported)

    given = {"warrants": warrants, "ground": "quantity", "statement": "示例"}
    return Attempt(actor, lambda actor: action(actor, **given), then)


def _pieces_under(sim, key):
    links = WarrantPiece.objects.filter(warrant=key).select_related("piece").order_by("piece")
    return [link.piece for link in links if link.piece_id not in sim.books.loaded]


def _ruling(sim, case):
    given = {"destroyed": [], "spoiled": [], "pieces": []}
    for warrant in Warrant.objects.filter(pk__in=sim.books.held.get(case.number, ())).order_by("pk"):
        fate = sim.random.choice((*given, "destroyed", None))
        if fate == "pieces":
            given[fate] += [piece.number for piece in _pieces_under(sim, warrant.pk)[:1]]
        elif fate:
            given[fate].append(warrant)
    amount = Decimal(sim.random.randint(1, 10**8)) / 100 if sim.chance(0.9) else None
    return {**given, **REASON, "amount": amount, "unfounded": not any(given.values()) and sim.chance(0.5)}


def _ruled(sim, case, given):
    sim.asked[case.number], sim.asked[case.number, "findings"] = given["amount"], given


def carried_out(sim, case):
    """Any one piece is beyond the over-short limit, so its warrant then stands for what is left."""
    books, found = sim.books, sim.asked[case.number, "findings"]
    harm = {}
    for key, pieces in _as_they_were(sim, case).items():
        weight = sum(piece.weight for piece in pieces)
        named = sum(piece.weight for piece in pieces if piece.number in found["pieces"])
        lost = weight if key in keys(found["destroyed"]) else named
        books.in_stock -= lost
        if lost or key in keys(found["spoiled"]):
            harm[key] = lost or weight
        if lost and lost == weight:
            books.destroyed.add(key)
        elif lost:
            books.goods[key] = books.goods[key][0], weight - lost
    if found["amount"]:
        _check_the_payees(sim, case, found, harm or dict(_booked_weights(sim, case)))
    books.recall_notices(sim.now, harm)
    for covered in books.frozen.values():
        covered -= books.destroyed
    unfit = Warrant.objects.filter(pk__in=harm, state="live")
    assert not unfit.exists(), "loss: harmed goods are still deliverable"


def _as_they_were(sim, case):
    """Each held warrant's pieces in stock before the step."""
    pieces = Piece.objects.in_bulk([row.pk for row in sim.now[Piece] if row.in_stock])
    links = [link for link in sim.now[WarrantPiece] if link.piece_id in pieces]
    return {
        key: [pieces[link.piece_id] for link in links if link.warrant_id == key]
        for key in sim.books.held[case.number]
    }


def _booked_weights(sim, case):
    return Warrant.objects.filter(pk__in=sim.books.held[case.number]).values_list("pk", "weight")


def _check_the_payees(sim, case, found, harm):
    expected = Counter()
    for key, weight in harm.items():
        payee = case.claimant_id if found["unfounded"] else _first_call(sim, key)
        expected[payee] += found["amount"] * weight / sum(harm.values())
    charged = Counter()
    for charge in Charge.objects.filter(subject_key=case.number, kind="award"):
        assert charge.payer_id == sim.world.warehouse.party_id, "loss: the keeper does not pay"
        charged[charge.payee_id] += charge.amount
    assert all(abs(charged[one] - expected[one]) <= len(harm) * FEN for one in {*charged, *expected}), (
        f"loss: the money does not follow the claims on the goods: {charged} for {expected}"
    )


def _first_call(sim, key):
    books, world = sim.books, sim.world

    def is_under(model, states):
        return any(key in books.claims[case.number] for case in sim.now.cases(model, states))

    orders = [one.number for one in sim.now.cases(Freeze, Freeze.OPEN) if key in books.frozen[one.number]]
    running = Freeze.objects.filter(number__in=orders, ends_on__gte=sim.today)
    if running.exists() or is_under(Lodgement, Lodgement.IN_FORCE):
        return world.exchange.party_id
    return world.bank.party_id if is_under(Pledge, ("active",)) else books.holders[key]


OF_A_LOSS = {"among": lambda row: row.kind == Objection.Kind.LOSS}
step(rule_on_loss, 3, "exchange", _ruling, _ruled, **OF_A_LOSS)
step(doubting.deny_loss, 1, "claimant", with_reason, **OF_A_LOSS)
step(doubting.confirm_hold, 0.3, "exchange", with_reason, **OF_A_LOSS)
