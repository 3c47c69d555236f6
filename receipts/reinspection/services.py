"""A holder has warrants re-inspected, and the report renews or voids their certificate."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.periods import TO_DO_THE_WORK
from exchange.notices.services import notify
from exchange.participants.access import ANY_HOLDER, EXCHANGE, THE_OWNER, acts_for
from exchange.participants.models import Participant
from receipts.reinspection.models import Reinspection
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import State, Warrant
from rulebook.catalog import product_codes, rulebook_for
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.schema.base import for_origin
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import (
    ENDS_A_REQUEST,
    put_right_by,
)
from toolkit.actors import Actor, NotAllowed
from toolkit.forms.fields import ReasonForm
from toolkit.forms.selection import SelectionField, name_some
from toolkit.timeline import record
from warehouses.inspections.corrections import report_corrected
from warehouses.inspections.models import Inspection, Purpose
from warehouses.inspections.services import (
    InspectorForm,
    call_off_unreported,
    concluded,
    inspector_named,
    request_inspection,
)

REPORTED = (Reinspection.State.PASSED, Reinspection.State.FAILED)
reinspections = Process(Reinspection, ends=(*REPORTED, Reinspection.State.WITHDRAWN))


class ReinspectionForm(InspectorForm):
    field_order = ["warrants"]

    warrants = SelectionField(
        Warrant, label=_("Warrants"), help_text=_("One inspection lot, at one warehouse.")
    )

    def prepare(self) -> None:
        super().prepare()
        dated = [
            code
            for code in product_codes()
            if rulebook_for(code, self.actor.day).warehouse.certificate_validity
        ]
        live = Warrant.visible_to(self.actor).filter(state=State.LIVE, product__in=dated)
        self.choices_of("warrants").offer(live.select_related("facility").order_by("certified_on", "pk"))


@reinspections.start(
    _("Request a re-inspection"),
    done=_("Re-inspection requested"),
    by=ANY_HOLDER,
    form=ReinspectionForm,
    help=_("For natural rubber. A pass gives a new certificate. A failure ends the present one at once."),
    remedy=put_right_by("withdraw"),
)
def request_reinspection(
    actor: Actor, *, warrants: Sequence[Warrant], inspector: Participant
) -> Reinspection:
    warrants = lock_warrants(actor, warrants)
    if not all(acts_for(actor, warrant.holder) for warrant in warrants):
        raise NotAllowed(
            Phrase("Only the holder of the warrants, or its member, can do this."), field="warrants"
        )
    if len({(one.holder_id, one.facility_id, one.product, one.origin) for one in warrants}) != 1:
        raise Refusal(
            Phrase("Name warrants of one holder, product and origin, at one facility."), field="warrants"
        )
    refuse_if_any(_problems(warrants, actor.day))
    first = warrants[0]
    case = Reinspection.objects.create(
        owner=first.holder,
        facility=first.facility,
        product=first.product,
        inspector=inspector,
        quantity=sum(warrant.quantity for warrant in warrants),
    )
    case.warrants.add(*warrants)
    request_inspection(
        actor,
        case,
        purpose=Purpose.REINSPECTION,
        inspector=inspector,
        origin=first.origin,
        earliest_on=actor.day,
    )
    return case


def _problems(warrants: Sequence[Warrant], day: date) -> Iterator[Problem]:
    book = rulebook_for(warrants[0].product, day)
    if book.warehouse.certificate_validity is None:
        yield Problem(Phrase("%(product)s warrants need no re-inspection.", product=book.code), "warrants")
        return
    rule = for_origin(book.warehouse.inspection, warrants[0].origin)
    if rule and rule.lot_maximum and sum(warrant.quantity for warrant in warrants) > rule.lot_maximum:
        message = Phrase("A lot holds at most %(most)s %(unit)s.", most=rule.lot_maximum, unit=book.unit)
        yield Problem(message, "warrants", book.cite(rule))
    if ended := [warrant for warrant in warrants if warrant.state != State.LIVE]:
        yield Problem(Phrase("%(warrants)s: no longer live.", warrants=name_some(ended)), "warrants")
    waiting = Warrant.objects.filter(
        pk__in=[warrant.pk for warrant in warrants], reinspections__state=Reinspection.State.REQUESTED
    )
    if busy := list(waiting.order_by("pk")):
        yield Problem(
            Phrase("%(warrants)s: already being re-inspected.", warrants=name_some(busy)), "warrants"
        )


@reinspections.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=THE_OWNER | EXCHANGE,
    states=(Reinspection.State.REQUESTED,),
    form=ReasonForm,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def withdraw(actor: Actor, case: Reinspection, *, reason: str) -> None:
    call_off_unreported(actor, case, reason)
    case.state = Reinspection.State.WITHDRAWN


@reinspections.waits
def _awaiting_the_report(case: Reinspection) -> Iterator[Wait]:
    """The inspector's worklist has it under the inspection."""
    if case.state == Reinspection.State.REQUESTED:
        ways_out = ("withdraw", "inspections/name-inspector")
        yield Wait(None, case.inspector_id, TO_DO_THE_WORK, otherwise=ways_out)


@receiver(inspector_named)
def follow_the_inspector(actor: Actor, inspection: Inspection, **_signal: Any) -> None:
    if inspection.subject_model is Reinspection:
        with reinspections.changing(actor, inspection.subject) as case:
            case.inspector = inspection.inspector


@receiver([concluded, report_corrected])
def follow_the_report(actor: Actor, inspection: Inspection, **_signal: Any) -> None:
    if inspection.subject_model is not Reinspection:
        return
    with reinspections.changing(actor, inspection.subject) as case:
        case.state = Reinspection.State(inspection.state)
        record(actor, case, Reinspection.State(case.state).label)
        if case.state == Reinspection.State.WITHDRAWN:
            return
        # A corrected report does not undo a later one.
        later = Reinspection.objects.filter(pk__gt=case.pk, state__in=REPORTED)
        standing = case.warrants.exclude(pk__in=Warrant.objects.filter(reinspections__in=later))
        live = [warrant for warrant in lock_warrants(actor, standing) if warrant.state == State.LIVE]
        if case.state == Reinspection.State.PASSED:
            dated = inspection.reported_on
            text = Phrase("Re-inspected: new certificate dated %(day)s", day=dated)
        else:
            dated, text = None, Phrase("Failed re-inspection: cannot be delivered until it passes one")
        journal.move(actor, live, text, case, certified_on=dated)
        # The warrants may have changed hands, or been pledged, since the request.
        concerned = {party: one for one in live for party in (one.holder_id, one.claimant_id) if party}
        for party, warrant in concerned.items():
            notify([party], warrant, text)
