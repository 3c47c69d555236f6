"""What an approved ruling on a loss does to the warrants, and to whatever claims them."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from disputes.losses.business import call_off_business, tell
from disputes.losses.compensation import debts_under, note_stakes, security_of
from disputes.losses.held_awards import keep_account
from disputes.losses.holds import business_under, held_by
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
from receipts.pieces.models import WarrantPiece
from receipts.warrants import endings, journal
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import Claim, Damage, FormerQuantity, State, Warrant
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.over_short import over_short_problems
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.db.bulk import insert_rows, update_rows
from toolkit.db.locking import lock_one
from toolkit.forms.selection import name_some
from toolkit.timeline import record
from toolkit.wording import as_phrase
from warehouses.pieces.models import Piece

Outcome = Finding.Outcome
UNFIT = (Outcome.SPOT, Outcome.CANCELLED)
STAYING = (Claim.PLEDGE, Claim.MARGIN, Claim.FREEZE, Claim.DISPUTE)


def settle(actor: Actor, case: Objection, ruling: Ruling) -> list[Owed]:
    if ruling.outcome != Objection.State.DISMISSED:
        note_stakes(case, list(held_by(case)))
    if findings := {one.warrant_id: one for one in ruling.findings.order_by("pk")}:
        _carry_out(actor, case, findings)
    debts = debts_under(case, ruling)
    keep_account(actor, case, debts)
    for owed in debts:
        if owed.part and owed.working.value:
            text = Phrase(
                "%(amount)s CNY of the compensation follows %(security)s, and is paid to %(payee)s.",
                amount=f"{owed.working.value:,.2f}",
                security=owed.part,
                payee=owed.payee,
            )
            record(actor, case, text)
            notify({case.claimant_id, owed.payee.pk, *case.helpers.values_list("pk", flat=True)}, case, text)
    return debts


def _carry_out(actor: Actor, case: Objection, findings: dict[int, Finding]) -> None:
    warrants = layers.lock_with_cases(actor, Warrant.objects.filter(pk__in=findings))
    security = security_of(warrants)
    for warrant in warrants:
        finding = findings[warrant.pk]
        finding.secured_under, finding.made_on = security[warrant.pk], actor.day
        finding.was_valid_through = warrant.valid_through
    update_rows(list(findings.values()), ["secured_under", "made_on", "was_valid_through"])
    changed = [one for one in warrants if findings[one.pk].outcome in UNFIT]
    standing = call_off_business(actor, case, changed, findings)
    warrants = lock_warrants(actor, warrants)
    _require_as_found(warrants, findings, standing)
    by_outcome = defaultdict(list)
    for warrant in warrants:
        by_outcome[findings[warrant.pk].outcome].append(warrant)
    _write_off_pieces(actor, warrants[0], list(findings.values()))
    _restate(actor, case, [*by_outcome[Outcome.RESTATED], *by_outcome[Outcome.SPOT]], findings)
    for warrant in by_outcome[Outcome.SOUND]:
        _restore(actor, case, warrant)
    if gone := by_outcome[Outcome.CANCELLED]:
        _cancel(actor, case, gone)
    today = FormerQuantity.objects.filter(warrant__in=findings, changed_on=actor.day, paid_through=None)
    today.update(paid_through=case.opened_on)


SETTLERS[Kind.LOSS] = settle


def _require_as_found(
    warrants: Sequence[Warrant], findings: dict[int, Finding], paid_sales: set[str]
) -> None:
    unfit = (one for one in warrants if one.loaded or findings[one.pk].outcome in UNFIT)
    if busy := [one for one in unfit if one.claim not in STAYING and one.claim_key not in paid_sales]:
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
        damage = Damage.SPOILED if finding.spoiled else warrant.damage or Damage.SHORT
        alike[finding.outcome, finding.weight, finding.lost, warrant.state, damage].append(warrant)
    for (outcome, weight, lost, state, damage), some in alike.items():
        changes: dict[str, Any] = {"weight": weight - lost, "damage": damage}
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


def _restore(actor: Actor, case: Objection, warrant: Warrant) -> None:
    """It is deliverable again, unless it has expired meanwhile or is short beyond the limit."""
    made = Finding.objects.filter(warrant=warrant).exclude(made_on=None)
    last_days = [one.was_valid_through or date.max for one in made if one.spoiled]
    changes: dict[str, Any] = {"damage": Damage.SHORT if any(one.lost for one in made) else ""}
    book = rulebook_for(warrant.product, warrant.issued_on)
    is_whole = not over_short_problems(book, book.warrant.quantity, warrant.weight, warrant.origin)
    if is_whole and (last_day := max(last_days)) >= actor.day:
        changes |= {"state": State.LIVE, "valid_through": None if last_day == date.max else last_day}
        if warrant.quantity != book.warrant.quantity:
            changes["quantity"] = book.warrant.quantity
    journal.move_by_order(actor, [warrant], Outcome.SOUND.label, case, **changes)


def _cancel(actor: Actor, case: Objection, warrants: Sequence[Warrant]) -> None:
    text = _("Cancelled: the goods are lost")
    _end_freezes(actor, warrants)
    warrants = lock_warrants(actor, warrants)
    insert_rows(
        FormerQuantity(warrant=one, quantity=one.quantity, changed_on=actor.day, nothing_left=True)
        for one in warrants
    )
    with business_under(actor, warrants) as beneath:
        journal.move_by_order(actor, warrants, text, case, **journal.CANCELLED, held_under="")
        for security, some in beneath:
            tell(actor, security, endings.with_warrants(text, some))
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
            tell(actor, freeze, endings.with_warrants(text, its_own))
