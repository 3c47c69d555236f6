"""What an approved ruling on a loss does to the warrants, and to whatever claims them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from disputes.losses.compensation import debts_under, security_of
from disputes.losses.holds import business_under
from disputes.losses.models import Finding
from disputes.objections.cases import Kind
from disputes.objections.models import Objection
from disputes.rulings.effects import SETTLERS
from disputes.rulings.models import Ruling
from exchange.ledger.charges import Owed
from exchange.notices.services import notify
from receipts.freezes import layers
from receipts.freezes.execution import holdings_changed
from receipts.freezes.models import Freeze, QueuePlace
from receipts.gold.recalling import recall_for_a_loss
from receipts.outbound.models import Outbound
from receipts.pieces.models import WarrantPiece
from receipts.transfers.models import SaleOfWarrants
from receipts.warrants import claims, endings, journal
from receipts.warrants.calling_off import call_off
from receipts.warrants.expiry import lock_cases, lock_warrants
from receipts.warrants.models import Claim, State, Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import PROCESSES
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.db.bulk import update_rows
from toolkit.db.locking import lock_one
from toolkit.forms.selection import name_some
from toolkit.timeline import record
from toolkit.wording import as_phrase
from warehouses.pieces.models import Piece

Outcome = Finding.Outcome
STAYING = (Claim.PLEDGE, Claim.MARGIN, Claim.FREEZE, Claim.DISPUTE)


def settle(actor: Actor, case: Objection, ruling: Ruling) -> list[Owed]:
    if findings := {one.warrant_id: one for one in ruling.findings.order_by("pk")}:
        _carry_out(actor, case, findings)
    debts = debts_under(case, ruling)
    for owed in debts:
        if owed.part and owed.working.value:
            text = Phrase(
                "%(amount)s CNY of the compensation follows %(security)s, and is paid to %(payee)s.",
                amount=f"{owed.working.value:,.2f}",
                security=owed.part,
                payee=owed.payee,
            )
            record(actor, case, text)
            notify([case.claimant_id, owed.payee.pk], case, text)
    return debts


def _carry_out(actor: Actor, case: Objection, findings: dict[int, Finding]) -> None:
    warrants = layers.lock_with_cases(actor, Warrant.objects.filter(pk__in=findings))
    security = security_of(warrants)
    for key, finding in findings.items():
        finding.secured_under, finding.made_on = security[key], actor.day
    update_rows(list(findings.values()), ["secured_under", "made_on"])
    _call_off_business(actor, case, [one for one in warrants if findings[one.pk].outcome != Outcome.RESTATED])
    warrants = lock_warrants(actor, warrants)
    _require_as_found(warrants, findings)
    by_end = defaultdict(list)
    for warrant in warrants:
        by_end[findings[warrant.pk].outcome == Outcome.CANCELLED].append(warrant)
    _write_off_pieces(actor, warrants[0], list(findings.values()))
    _restate(actor, case, by_end[False], findings)
    if by_end[True]:
        _cancel(actor, case, by_end[True])


SETTLERS[Kind.LOSS] = settle


def _call_off_business(actor: Actor, case: Objection, warrants: Sequence[Warrant]) -> None:
    """It was agreed on for other goods than these now are. A pledge or margin that is in force stays."""
    reason = Phrase("The goods are damaged or lost (%(case)s).", case=case)
    by_case = layers.grouped(
        (one for one in warrants if one.claim not in (Claim.FREEZE, Claim.DISPUTE)), "claim_key"
    )
    for other in lock_cases(by_case):
        some = by_case[other.number]
        if isinstance(other, Outbound):
            recall_for_a_loss(actor, other)
            other.refresh_from_db()
        if isinstance(other, SaleOfWarrants) and other.paid_on and len(some) < other.held.count():
            _go_on_with_the_rest(actor, other, some)
        else:
            call_off(actor, other, str(reason))


def _go_on_with_the_rest(actor: Actor, given: SaleOfWarrants, warrants: Sequence[Warrant]) -> None:
    """A buyer that has paid keeps its claim on the sound ones."""
    text = _("Taken out of the sale: damaged or lost")
    with PROCESSES[type(given)].changing(actor, given) as sale:
        claims.release(actor, sale, text, warrants)
        sale.count -= len(warrants)
        sale.quantity -= sum(one.quantity for one in warrants)
        _tell(actor, sale, endings.with_warrants(text, warrants))


def _require_as_found(warrants: Sequence[Warrant], findings: dict[int, Finding]) -> None:
    unfit = (one for one in warrants if one.loaded or findings[one.pk].outcome != Outcome.RESTATED)
    if busy := [one for one in unfit if one.claim not in STAYING]:
        message = Phrase(
            "%(warrants)s: already leaving under %(case)s. Award the money here, and name only the others. "
            "The exchange can accept the difference in weight there.",
            warrants=name_some(busy),
            case=busy[0].claim_key,
        )
        raise Refusal(message)
    if changed := [one for one in warrants if one.weight != findings[one.pk].weight]:
        message = Phrase(
            "%(warrants)s: the weight has changed since. Rule again.", warrants=name_some(changed)
        )
        raise Refusal(message)


def _write_off_pieces(actor: Actor, any_of_them: Warrant, findings: Sequence[Finding]) -> None:
    """A cancelled warrant keeps its links, which say what it stood for."""
    lock_one(any_of_them.facility)
    cancelled = [one.warrant_id for one in findings if one.outcome == Outcome.CANCELLED]
    named = [key for one in findings for key in one.pieces]
    links = WarrantPiece.objects.filter(Q(warrant__in=cancelled) | Q(piece__in=named), bound=True)
    Piece.objects.filter(pk__in=links.values("piece")).update(in_stock=False, left_on=actor.day)
    links.exclude(warrant__in=cancelled).delete()


def _restate(
    actor: Actor, case: Objection, warrants: Sequence[Warrant], findings: dict[int, Finding]
) -> None:
    """Spot goods have no standard quantity, so one that has lost weight stands for what is left."""
    alike = defaultdict(list)
    for warrant in warrants:
        finding = findings[warrant.pk]
        alike[finding.outcome, finding.weight, finding.lost, warrant.state].append(warrant)
    for (outcome, weight, lost, state), some in alike.items():
        changes: dict[str, Any] = {"weight": weight - lost}
        if outcome == Outcome.SPOT and lost:
            changes["quantity"] = weight - lost
        if outcome == Outcome.SPOT and state == State.LIVE:
            changes |= {"state": State.SPOT, "valid_through": actor.day - DAY}
        text = Phrase(
            "%(outcome)s, after damage or loss: %(old)s → %(new)s %(unit)s",
            outcome=as_phrase(Outcome(outcome).label),
            old=weight,
            new=weight - lost,
            unit=case.unit,
        )
        journal.move_by_order(actor, some, text, case, **changes)


def _cancel(actor: Actor, case: Objection, warrants: Sequence[Warrant]) -> None:
    text = _("Cancelled: the goods are lost")
    _end_freezes(actor, warrants)
    warrants = lock_warrants(actor, warrants)
    with business_under(actor, warrants) as beneath:
        journal.move_by_order(actor, warrants, text, case, **journal.CANCELLED, held_under="")
        for security, some in beneath:
            _tell(actor, security, endings.with_warrants(text, some))
            holdings_changed.send(type(security), case=security)


def _end_freezes(actor: Actor, warrants: Sequence[Warrant]) -> None:
    """The queued ones first, so that none takes over."""
    queued = QueuePlace.objects.filter(warrant__in=warrants, overtaken=False).values("freeze")
    in_force = Freeze.objects.filter(number__in=journal.by_freeze(warrants))
    text = _("Unfrozen: the goods are lost, and the exchange holds any compensation for the authority")
    keys = [one.pk for one in warrants]
    for given in Freeze.objects.filter(Q(pk__in=queued) | Q(pk__in=in_force)).order_by("-pk"):
        with layers.freezes.changing(actor, given) as freeze:
            its_own = lock_warrants(actor, freeze.covered.filter(pk__in=keys))
            layers.lift(actor, freeze, its_own, text)
            layers.restate(freeze, Freeze.State.LIFTED)
            _tell(actor, freeze, endings.with_warrants(text, its_own))


def _tell(actor: Actor, other: Any, news: Phrase) -> None:
    record(actor, other, news)
    endings.tell(actor, other, news)
