"""What follows for issued warrants when an arrival's day or weight, or a report, is corrected."""

from collections import defaultdict
from decimal import Decimal
from typing import Any

from django.db.models import Q, QuerySet
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from receipts.issues.drafting import cuts_of
from receipts.issues.models import Issue
from receipts.issues.settlement import settle_intake
from receipts.issues.steps import issues
from receipts.shares import even_shares
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import State, Warrant
from rulebook.errors import Refusal, refuse_if_any
from rulebook.over_short import over_short_problems
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.fields import QuantityField
from warehouses.declarations import deposits
from warehouses.declarations.services import declarations
from warehouses.inspections.corrections import report_corrected
from warehouses.inspections.models import Inspection, Purpose
from warehouses.intake.admission import room_problems
from warehouses.intake.contests import EITHER_SIDE, day_corrected
from warehouses.intake.models import Arrival
from warehouses.intake.process import arrivals
from warehouses.intake.reports import Reports


@receiver(day_corrected)
def price_by_the_true_day(actor: Actor, arrival: Arrival, **_signal: Any) -> None:
    for given in arrival.issues_served.filter(state=Issue.State.ACCEPTED).order_by("pk"):
        with issues.changing(actor, given) as issue:
            settle_intake(actor, issue)


class WeightForm(CorrectionForm):
    edits = True

    quantity = QuantityField(label=_("Quantity"))


def _is_in_a_tank(actor: Actor, arrival: Arrival) -> None:
    if arrival.in_pieces:
        raise Refusal(Phrase("These goods weigh what their pieces do. Correct the piece."))


@correction(
    arrivals,
    _("Correct the weight"),
    name="correct-weight",
    by=EITHER_SIDE,
    states=(Arrival.State.LOGGED, Arrival.State.WARRANTED, Arrival.State.STOCKED),
    check=_is_in_a_tank,
    form=WeightForm,
    part_of=lambda arrival: arrival.declaration,
)
def correct_weight(actor: Actor, arrival: Arrival, asked: Correction, *, quantity: Decimal) -> None:
    if not (more := quantity - arrival.quantity):
        raise Refusal(Phrase("That is what is recorded."), field="quantity")
    with declarations.changing(actor, arrival.declaration) as declaration:
        arrival.declaration, arrival.quantity = declaration, quantity
        refuse_if_any(room_problems(arrival, quantity))
        Arrival.objects.filter(pk=arrival.pk).update(quantity=quantity)
        if accepted := arrival.issues_served.filter(state=Issue.State.ACCEPTED).first():
            with issues.changing(actor, accepted) as issue:
                _require_certified(arrival)
                _reweigh(actor, issue)
                settle_intake(actor, issue)
            declaration.warranted += more
        deposits.settle_again(actor, declaration)


def _require_certified(arrival: Arrival) -> None:
    refuse_if_any(Reports([arrival], [arrival.lot]).problems(arrival, arrival.lot, ""))


def _reweigh(actor: Actor, issue: Issue) -> None:
    warrants, weight = lock_warrants(actor, issue.warrants.all()), issue.weight
    if any(warrant.state == State.CANCELLED or warrant.loaded for warrant in warrants):
        raise Refusal(Phrase("Goods have left under these warrants, so their weight stands."))
    book = issue.trucks.latest("arrived_on").book
    refuse_if_any(over_short_problems(book, issue.quantity, weight, issue.origin))
    by_weight = defaultdict(list)
    for warrant, share in zip(warrants, even_shares(weight, issue.count), strict=True):
        by_weight[share].append(warrant)
    for share, some in by_weight.items():
        journal.move(actor, some, _("Weight corrected"), issue, weight=share)
    _tell_holders(warrants, Phrase("The weight of the goods under these warrants was corrected."))


def _tell_holders(warrants: list[Warrant], text: Phrase) -> None:
    concerned = {party: one for one in warrants for party in (one.holder_id, one.claimant_id) if party}
    for party, warrant in concerned.items():
        notify([party], warrant, text)


def _issues_under(inspection: Inspection) -> QuerySet[Issue]:
    lot = inspection.lot
    trucks = Arrival.objects.filter(facility=inspection.facility_id).filter(
        Q(number=inspection.subject_key)
        if inspection.subject_model is Arrival
        else Q(lot=lot) | Q(pieces__lot=lot)
    )
    served = Issue.objects.filter(trucks__in=trucks, state__in=(Issue.State.ISSUED, Issue.State.ACCEPTED))
    return Issue.objects.filter(pk__in=served.values("pk")).order_by("pk")


@receiver(report_corrected)
def follow_the_report(actor: Actor, inspection: Inspection, **_signal: Any) -> None:
    """Warrants take the true date of their report. Title is not touched, even where the goods failed."""
    for given in _issues_under(inspection) if inspection.purpose == Purpose.INTAKE else ():
        with issues.changing(actor, given) as issue:
            _recertify(actor, issue)
            if issue.accepted_on:
                settle_intake(actor, issue)


def _recertify(actor: Actor, issue: Issue) -> None:
    cuts, clearance = cuts_of(issue, actor.day)
    warrants = lock_warrants(actor, issue.warrants.all())
    reinspected = set(issue.warrants.filter(reinspections__state__in=("passed", "failed")))
    redated, failed = defaultdict(list), []
    for cut in cuts:
        draft = cut.members[0].piece.draft if cut.members else None
        has_failed = any(clearance.reports.failure(*place) for place in cut.places)
        day = None if has_failed else clearance.certified_on(cut.places)
        for warrant in [warrants[draft - 1]] if draft else warrants:
            if (
                warrant.state != State.CANCELLED
                and warrant not in reinspected
                and warrant.certified_on != day
            ):
                redated[day].append(warrant)
                failed += [warrant] * has_failed
    for day, some in redated.items():
        journal.move(actor, some, _("Inspection report corrected"), issue, certified_on=day)
    if failed:
        text = Phrase(
            "As corrected, the report fails goods that are under warrants of %(issue)s.", issue=issue
        )
        notify([the_exchange().pk, issue.facility.operator_id], issue, text)
        _tell_holders(failed, text)
