"""The exchange rules on damage or loss (Civil Code art. 917). A second person approves, as for any award."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from disputes.losses.doubting import in_a_loss
from disputes.losses.forms import LossRulingForm
from disputes.losses.holds import held_by
from disputes.losses.models import Finding, LossReport
from disputes.objections.cases import THE_DECIDER, Kind, State, objections
from disputes.objections.models import Objection
from disputes.rulings.effects import preview
from disputes.rulings.models import Ruling
from disputes.rulings.services import dismiss, uphold, uphold_in_part
from receipts.pieces.models import WarrantPiece
from receipts.shares import shares_by
from receipts.warrants.models import Damage, Warrant
from receipts.warrants.models import State as WarrantState
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.over_short import over_short_problems
from rulebook.text import Phrase
from toolkit.actions.action import guarding
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.selection import name_some
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import find_pieces

ZERO = Decimal(0)
Outcome = Finding.Outcome


@guarding(uphold, uphold_in_part)
def _says_what_becomes_of_the_warrants(actor: Actor, case: Objection) -> None:
    if case.kind == Kind.LOSS:
        raise Refusal(Phrase("Use “Rule on the damage or loss”, which also settles the warrants."))


def _spoiled_under(case: Objection) -> QuerySet[Warrant]:
    found = Finding.objects.filter(ruling__objection=case, spoiled=True).exclude(made_on=None)
    return held_by(case).filter(damage=Damage.SPOILED, pk__in=found.values("warrant"))


@guarding(dismiss)
def _leaves_nothing_to_settle(actor: Actor, case: Objection) -> None:
    if case.kind == Kind.LOSS and (case.loss_report.cost_a_tender or _spoiled_under(case).exists()):
        message = Phrase(
            "This report took back a tender or turned warrants to spot. "
            "Use “Rule on the damage or loss”, and say that it was unfounded."
        )
        raise Refusal(message)


@objections.action(
    _("Rule on the damage or loss"),
    done=_("Ruling entered"),
    by=in_a_loss(THE_DECIDER),
    states=(State.FILED,),
    form=LossRulingForm,
    help=_(
        "Warrants that you do not name go on as they were. It takes effect once a second person approves it. "
        "Reopening can then change the money and what is found spoiled, but brings back nothing found gone."
    ),
    remedy=put_right_by("send-back", "reopen"),
)
def rule_on_loss(
    actor: Actor,
    case: Objection,
    *,
    reason: str,
    amount: Decimal | None = None,
    destroyed: Sequence[Warrant] = (),
    pieces: Sequence[str] = (),
    short: Sequence[Warrant] = (),
    weight_lost: Decimal | None = None,
    spoiled: Sequence[Warrant] = (),
    sound: Sequence[Warrant] = (),
    unfounded: bool = False,
) -> None:
    held = {warrant.pk: warrant for warrant in held_by(case).order_by("pk")}
    named = {"destroyed": destroyed, "short": short, "spoiled": spoiled, "sound": sound}
    refuse_if_any(problem for field, some in named.items() for problem in _strangers(case, held, some, field))
    gone = _pieces_gone(case, pieces)
    lost = {key: sum((piece.weight for piece in some), ZERO) for key, some in gone.items()}
    lost |= _shortages([held[one.pk] for one in short], weight_lost)
    lost |= {one.pk: held[one.pk].weight for one in destroyed}
    unfit = {one.pk for one in spoiled}
    if unfounded and (lost or unfit):
        raise Refusal(Phrase("An unfounded report changes no warrant."), field="unfounded")
    cleared = {one.pk for one in (*sound, *(_spoiled_under(case) if unfounded else ()))}
    if odd := [held[key] for key in cleared if held[key].damage != Damage.SPOILED or key in {*lost, *unfit}]:
        message = Phrase("%(warrants)s: not found spoiled before, or named twice.", warrants=name_some(odd))
        raise Refusal(message, field="sound")
    ruling = Ruling.objects.create(
        objection=case,
        outcome=State.DISMISSED if unfounded else State.UPHELD,
        reason=reason,
        amount=amount,
        quantity=sum(lost.values()) or None,
        proposer=actor.user,
        proposed_on=actor.day,
    )
    findings = [
        _finding(ruling, held[key], lost.get(key, ZERO), gone.get(key, []), spoiled=key in unfit)
        for key in sorted(lost.keys() | unfit)
    ]
    if amount is None and any(one.outcome != Outcome.RESTATED for one in findings):
        raise Refusal(Phrase("Say what the warehouse pays, or enter 0 if it is not liable."), field="amount")
    findings += [
        Finding(ruling=ruling, warrant=held[key], outcome=Outcome.SOUND, weight=held[key].weight, lost=ZERO)
        for key in sorted(cleared)
    ]
    Finding.objects.bulk_create(findings)
    preview(actor, case, ruling)  # Refuses now what could never be approved.
    case.state = State.PROPOSED
    LossReport.objects.filter(case=case).update(confirmed=True)


def _strangers(
    case: Objection, held: Iterable[int], some: Sequence[Warrant], field: str
) -> Iterator[Problem]:
    if others := [one for one in some if one.pk not in held]:
        yield Problem(
            Phrase("%(warrants)s: not held under %(case)s.", warrants=name_some(others), case=case), field
        )


def _pieces_gone(case: Objection, names: Sequence[str]) -> dict[int, list[Piece]]:
    under = dict(
        WarrantPiece.objects.filter(warrant__in=held_by(case), bound=True).values_list("piece", "warrant")
    )
    here = Piece.objects.filter(warrants__warrant__in=held_by(case), warrants__bound=True, in_stock=True)
    by_warrant = defaultdict(list)
    for piece in find_pieces(names, here) if names else ():
        by_warrant[under[piece.pk]].append(piece)
    return by_warrant


def _shortages(short: Sequence[Warrant], weight_lost: Decimal | None) -> dict[int, Decimal]:
    """Goods in one tank are mingled, so each warrant bears its share."""
    if bool(short) != bool(weight_lost):
        message = Phrase("Give both the warrants that are short and the weight, or neither.")
        raise Refusal(message, field="weight_lost" if short else "short")
    if not weight_lost:
        return {}
    if WarrantPiece.objects.filter(warrant__in=short, bound=True).exists():
        raise Refusal(Phrase("These warrants have pieces. Name the pieces that are gone."), field="short")
    if weight_lost > (whole := sum(one.weight for one in short)):
        message = Phrase("They hold only %(weight)s %(unit)s.", weight=whole, unit=short[0].unit)
        raise Refusal(message, field="weight_lost")
    return {
        one.pk: share
        for one, share in zip(short, shares_by(weight_lost, [one.weight for one in short]), strict=True)
        if share
    }


def _finding(
    ruling: Ruling, warrant: Warrant, lost: Decimal, pieces: Sequence[Piece], *, spoiled: bool
) -> Finding:
    left, book = warrant.weight - lost, rulebook_for(warrant.product, ruling.proposed_on)
    if not left:
        outcome = Outcome.CANCELLED
    elif (
        spoiled
        or warrant.state != WarrantState.LIVE
        or over_short_problems(book, warrant.quantity, left, warrant.origin)
    ):
        outcome = Outcome.SPOT
    else:
        outcome = Outcome.RESTATED
    return Finding(
        ruling=ruling,
        warrant=warrant,
        outcome=outcome,
        weight=warrant.weight,
        lost=lost,
        spoiled=spoiled and bool(left),
        pieces=[piece.pk for piece in pieces],
    )
