"""Staff propose an allocation, review it, and commit exactly that."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from delivery.deliveries.models import Delivery, Proposal, Statement
from delivery.deliveries.opening import deliveries, lock_tendered, proposals, replace_proposals, statements
from delivery.deliveries.planning import Plan, make_plan
from delivery.deliveries.prices import price_of
from delivery.deliveries.tendering import awaiting_the_commit, due
from delivery.handover.models import Settlement
from delivery.handover.settling import settle
from exchange.ledger.charges import set_charges
from exchange.ledger.models import ZERO
from exchange.notices.services import notice, send
from exchange.participants.access import EXCHANGE
from receipts.warrants import journal
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.action import Reply
from toolkit.actions.process import Wait
from toolkit.actions.remedies import BINDS_NOBODY, final
from toolkit.actions.waits import LAST_RESORT
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.timeline import record


def _lock_sides(delivery: Delivery) -> list[Statement]:
    return lock(delivery.statements.select_related("party__member"))


@deliveries.action(
    _("Propose an allocation"),
    done=_("Allocation proposed"),
    by=EXCHANGE,
    states=(Delivery.State.OPEN,),
    check=lambda _actor, delivery: price_of(delivery),
    help=_("Shows who would get which warrants, and who would default. Nothing moves until you commit it."),
    remedy=BINDS_NOBODY,
)
def propose(actor: Actor, delivery: Delivery) -> Reply:
    sides = _lock_sides(delivery)
    plan = make_plan(delivery, sides, lock_tendered(actor, sides))
    replace_proposals(actor, delivery)
    delivered = sum(sale.settlement.count for sale in plan.sales)
    proposal = Proposal(
        delivery=delivery,
        price=plan.price,
        delivered=delivered,
        undelivered=delivery.count - delivered,
        payment=sum((sale.settlement.payment for sale in plan.sales), ZERO),
        outcome=plan.outcome(),
    )
    return Reply(proposals.open(actor, proposal, _("Proposed")))


@statements.action(
    _("Propose an allocation"),
    name="propose",
    done=_("Allocation proposed"),
    by=EXCHANGE,
    states=(Statement.State.OPEN,),
    help=_("For the whole delivery, as things stand. It does not wait for this party."),
    remedy=BINDS_NOBODY,
)
def go_ahead(actor: Actor, statement: Statement) -> Reply:
    return propose(actor, statement.delivery)


def _require_its_day(actor: Actor, proposal: Proposal) -> None:
    delivery = proposal.delivery
    first, last = due(delivery, delivery.first_day), due(delivery, delivery.last_day)
    if actor.day < first.value:
        raise Refusal(Phrase("Delivery begins on %(day)s.", day=first.value), citation=first.citation)
    if not proposal.outcome["defaults"]:
        return
    if actor.day < last.value:
        message = Phrase("Nobody is in default before the last delivery day, %(day)s.", day=last.value)
        raise Refusal(message, citation=last.citation)
    if (cut_off := delivery.tenders_close_at) and clock.now() <= cut_off:
        message = Phrase("Nobody is in default before %(hour)s:00.", hour=cut_off.hour)
        raise Refusal(message, citation=delivery.book.cite(delivery.book.settlement.tender_by))


@proposals.action(
    _("Commit"),
    done=_("Committed"),
    by=EXCHANGE,
    states=(Proposal.State.PROPOSED,),
    check=_require_its_day,
    help=_("Warrants and money move at once, and defaults are charged. Title cannot be taken back."),
    remedy=final(
        Phrase("Title has passed to the buyers. The price and each default can still be corrected.")
    ),
)
def commit(actor: Actor, proposal: Proposal) -> Reply:
    with deliveries.changing(actor, proposal.delivery) as delivery:
        sides = _lock_sides(delivery)
        tendered = lock_tendered(actor, sides)
        plan = make_plan(delivery, sides, tendered)
        if plan.outcome() != proposal.outcome:
            message = Phrase(
                "The allocation has changed since it was proposed, and nothing was moved. "
                "Propose it again under %(delivery)s, and review that.",
                delivery=delivery,
            )
            raise Refusal(message)
        settle(actor, delivery, plan.sales, kind=Settlement.Kind.DELIVERY, contract=delivery.contract)
        unsold = [warrant for warrant in tendered if warrant.claim]
        journal.move(actor, unsold, _("Not delivered, and returned"), delivery, **journal.UNCLAIMED)
        set_charges(actor, [replace(one.owed, due_on=actor.day) for one in plan.failures])
        _close_statements(actor, delivery, sides, plan)
        delivery.state, delivery.completed_on = Delivery.State.COMPLETED, actor.day
        delivery.final_price = plan.price
        record(actor, delivery, _("Warrants and money exchanged"))
    proposal.state = Proposal.State.COMPLETED
    return Reply(delivery)


def _close_statements(actor: Actor, delivery: Delivery, sides: list[Statement], plan: Plan) -> None:
    delivered: Counter[int] = Counter()
    defaulted: Counter[int] = Counter()
    odd_lots: Counter[int] = Counter()
    payments: dict[int, Decimal] = defaultdict(lambda: ZERO)
    for sale in plan.sales:
        for party_id in (sale.settlement.seller_id, sale.settlement.buyer_id):
            delivered[party_id] += sale.settlement.count
            payments[party_id] += sale.settlement.payment
    for failure in plan.failures:
        defaulted[failure.owed.payer.pk] += failure.count
        odd_lots[failure.owed.payer.pk] += failure.odd_lots
    for one in sides:
        one.delivery = delivery
        with statements.saving(one, actor.day):
            one.delivered, one.defaulted = delivered[one.party_id], defaulted[one.party_id]
            one.payment = payments[one.party_id]
            one.odd_lots_defaulted = odd_lots[one.party_id] or None
            one.state = one.state_at_the_end
    send(notice(one.party_id, one, _news(one)) for one in sides)


def _news(statement: Statement) -> Phrase:
    return Phrase(
        "Your statement for %(contract)s is ready: %(delivered)s of %(due)s warrants delivered.",
        contract=statement.contract,
        delivered=statement.delivered,
        due=statement.count,
    )


@deliveries.waits
def _waits(delivery: Delivery) -> Iterator[Wait]:
    if delivery.state == Delivery.State.OPEN:
        yield Wait(
            _("Allocate the warrants, and commit"),
            None,
            due(delivery, delivery.last_day),
            propose,
            otherwise=LAST_RESORT,
        )


@proposals.waits
def _awaiting_review(proposal: Proposal) -> Iterator[Wait]:
    if proposal.state == Proposal.State.PROPOSED:
        yield awaiting_the_commit(proposal.delivery)
