"""Opening a delivery from the positions left at the last trading day's close, and calling it off."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from django import forms
from django.db.models import F, Sum
from django.utils.translation import gettext_lazy as _

from delivery.deliveries.models import Delivery, Proposal, Statement
from delivery.handover.checks import close_out_problems
from delivery.positions.models import Position
from exchange.notices.services import notice, notify, send
from exchange.participants.access import EXCHANGE
from exchange.participants.models import Participant, the_exchange
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import Warrant
from rulebook.contracts import Contract
from rulebook.eligibility import lots_a_warrant
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.db.locking import lock, lock_one
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import ReasonForm, half_width
from toolkit.forms.selection import name_some
from toolkit.timeline import record

deliveries = Process(Delivery, ends=(Delivery.State.COMPLETED, Delivery.State.CANCELLED))
statements = Process(
    Statement, ends=(Statement.State.COMPLETED, Statement.State.DEFAULTED, Statement.State.CANCELLED)
)
proposals = Process(Proposal, ends=(Proposal.State.COMPLETED, Proposal.State.WITHDRAWN))


class OpenForm(ActionForm):
    contract = forms.CharField(label=_("Contract"), max_length=8, help_text=_("Such as cu2702."))


@deliveries.start(
    _("Open a delivery"),
    done=_("Opened"),
    by=EXCHANGE,
    form=OpenForm,
    help=_("First import the positions at the close of the contract's last trading day."),
    remedy=put_right_by("cancel"),
)
def open_delivery(actor: Actor, *, contract: str) -> Delivery:
    future = Contract.parse(half_width(contract))
    delivery = Delivery(
        contract=future.code, product=future.product, opened_on=actor.day, opened_at=clock.now()
    )
    lock_one(the_exchange())  # There is no row of its own to lock yet.
    if twin := Delivery.objects.filter(contract=future.code).exclude(state=Delivery.State.CANCELLED).first():
        message = Phrase("%(contract)s already has a delivery, %(twin)s.", contract=future, twin=twin)
        raise Refusal(message, field="contract")
    last = delivery.last_trading_day
    if actor.day < last.value:
        message = Phrase("%(contract)s trades through %(day)s.", contract=future, day=last.value)
        raise Refusal(message, field="contract", citation=last.citation)
    held = _net_lots(future.code, last.value)
    refuse_if_any(_problems(delivery, held))
    size = lots_a_warrant(delivery.book)
    counts = {party: abs(lots) // size for party, lots in held.items()}
    bought = sum(counts[party] for party, lots in held.items() if lots > 0)
    delivery.count = max(bought, sum(counts.values()) - bought)
    delivery.save()
    sides = [
        Statement.objects.create(
            delivery=delivery,
            product=delivery.product,
            party=party,
            side=Statement.Side.BUYER if lots > 0 else Statement.Side.SELLER,
            lots=abs(lots),
            count=counts[party],
            tendered=None if lots > 0 else 0,
        )
        for party, lots in held.items()
    ]
    # Who hears of a task depends on who else is in the delivery (R26), so all are saved first.
    for statement in sides:
        record(actor, statement, _("Opened"))
        statements.refresh(statement, actor.day)
    _tell_of_close_outs(delivery, sides)
    return delivery


def _tell_of_close_outs(delivery: Delivery, sides: list[Statement]) -> None:
    """The exchange hears too, since wrong positions or a wrong register can be put right until the commit."""
    exchange = the_exchange().pk
    send(
        notice(recipient, one, Phrase("To be closed out undelivered, in default: %(why)s", why=why.message))
        for one in sides
        for why in close_out_problems(one.party, delivery.product, one.lots, delivery.closes_on)
        for recipient in (one.party_id, exchange)
    )


def _net_lots(contract: str, day: date) -> dict[Participant, int]:
    """Long is positive. Nobody delivers to itself, so a party's own long and short lots offset."""
    rows = Position.objects.filter(contract=contract, day=day).values_list("participant")
    net = dict(rows.annotate(net=Sum(F("long_lots")) - Sum(F("short_lots"))).exclude(net=0))
    return {party: net[party.pk] for party in Participant.objects.filter(pk__in=net).order_by("code")}


def _problems(delivery: Delivery, held: dict[Participant, int]) -> Iterator[Problem]:
    if not held:
        message = Phrase(
            "No open positions in %(contract)s are imported for its last trading day, %(day)s.",
            contract=delivery.contract,
            day=delivery.last_trading_day.value,
        )
        yield Problem(message, "contract")
    totals: Counter[bool] = Counter()
    for lots in held.values():
        totals[lots > 0] += abs(lots)
    if totals[True] != totals[False]:
        message = Phrase(
            "The sides do not balance: %(long)s lots long (%(buyers)s) and %(short)s short (%(sellers)s).",
            long=totals[True],
            short=totals[False],
            buyers=name_some([f"{party.code} {lots}" for party, lots in held.items() if lots > 0], 10),
            sellers=name_some([f"{party.code} {-lots}" for party, lots in held.items() if lots < 0], 10),
        )
        yield Problem(message, "contract")


@deliveries.action(
    _("Cancel"),
    done=_("Delivery cancelled"),
    by=EXCHANGE,
    states=(Delivery.State.OPEN,),
    form=ReasonForm,
    danger=True,
    help=_("For one opened from wrong positions. Tendered warrants are freed, and it can be opened again."),
    remedy=put_right_by("new"),
)
def cancel(actor: Actor, delivery: Delivery, *, reason: str) -> None:
    sides = lock(delivery.statements.all())
    journal.move(actor, lock_tendered(actor, sides), _("Delivery cancelled"), delivery, **journal.UNCLAIMED)
    for statement in sides:
        with statements.saving(statement, actor.day):
            statement.state = Statement.State.CANCELLED
    replace_proposals(actor, delivery)
    delivery.state = Delivery.State.CANCELLED
    notify([one.party_id for one in sides], delivery, Phrase("Delivery cancelled: %(reason)s", reason=reason))


def lock_tendered(actor: Actor, sides: list[Statement]) -> list[Warrant]:
    return lock_warrants(actor, Warrant.objects.filter(claim_key__in=[one.number for one in sides]))


def replace_proposals(actor: Actor, delivery: Delivery) -> None:
    for proposal in lock(delivery.proposals.filter(state=Proposal.State.PROPOSED)):
        with proposals.saving(proposal, actor.day):
            proposal.state = Proposal.State.WITHDRAWN
