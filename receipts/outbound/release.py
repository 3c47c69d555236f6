"""Everything, or all the rest, leaves at once. Then the owner countersigns."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import THE_OWNER
from receipts.outbound.application import THE_KEEPER, State, outbounds
from receipts.outbound.ending import signature
from receipts.outbound.inspection import certified_weight, report_on, require_no_report_pending
from receipts.outbound.loading import HandoverForm, draft_load, send_from_tanks, send_off
from receipts.outbound.models import Outbound, OutboundLoad
from receipts.outbound.picking import Rows, Yard
from receipts.outbound.tanks import is_enough, reckon_tanks, take_temperature
from receipts.outbound.weighing import WITHOUT_SCALE, rule_for
from receipts.pieces.models import WarrantPiece
from receipts.warrants import claims
from receipts.warrants.models import Warrant
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NoteField, QuantityField
from warehouses.inspections.models import Inspection
from warehouses.pieces.models import Piece
from warehouses.transport import ModeField, plate


class ReleaseForm(HandoverForm):
    field_order = ("weight", "weights", "scale_agreed", "temperature", "handed_over_on", "vehicles", "mode")

    weight = QuantityField(
        label=_("Scale weight of everything"),
        required=False,
        help_text=_("Net of packaging and of the vehicle."),
    )
    handed_over_on = DayField(label=_("Handed over on, if not today"), required=False)
    vehicles = forms.CharField(label=_("Vehicles or vessel"), max_length=200, required=False)
    mode = ModeField()

    def prepare(self) -> None:
        book, weight = self.subject.book, self.fields["weight"]
        if self.subject.has_begun:
            weight.label = _("Scale weight of the rest")
        self.suit(book)
        if book.liquid:
            weight.help_text = _("Where an inspector has reported, its figures count.")


def pieces_under(warrants: Sequence[Warrant]) -> Mapping[int, Sequence[Piece]]:
    pieces = defaultdict(list)
    for link in WarrantPiece.objects.filter(warrant__in=warrants, bound=True).select_related("piece"):
        pieces[link.warrant_id].append(link.piece)
    return pieces


@outbounds.action(
    _("Release the goods"),
    done=_("Goods released, and warrants cancelled"),
    by=THE_KEEPER,
    states=(State.VERIFIED,),
    form=ReleaseForm,
    check=require_no_report_pending,
    help=_("Enter this once everything has left. It cancels the warrants."),
    remedy=put_right_by(
        "correct-weight", "outbound-loads/amend", "outbound-loads/strike-out", "outbound-loads/deny-agreement"
    ),
)
def release(
    actor: Actor,
    outbound: Outbound,
    *,
    weight: Decimal | None = None,
    weights: Rows = (),
    scale_agreed: bool = False,
    temperature: Decimal | None = None,
    handed_over_on: date | None = None,
    vehicles: str = "",
    objection: str = "",
    mode: str = "",
) -> None:
    book, latest = outbound.book, outbound.loads_gone.last()
    if handed_over_on:
        refuse_if_any(_day_problems(actor, outbound, handed_over_on, latest))
    rest = draft_load(
        actor,
        outbound,
        objection,
        day=handed_over_on or actor.day,
        vehicle=plate(vehicles)[:40],
        mode=mode or (latest.mode if latest else ""),
        scale_weight=weight,
        scale_agreed=scale_agreed,
        temperature=temperature,
    )
    held = claims.lock_held(actor, outbound)
    if book.liquid:
        _empty_the_tanks(actor, rest, held)
    else:
        rules = [rule_for(book, origin) for origin in sorted({warrant.origin for warrant in held})]
        weighed = weight or weights or latest or certified_weight(outbound, report_on(outbound))
        if not (weighed or all(rule.counts in WITHOUT_SCALE for rule in rules)):
            raise Refusal(Phrase("Give the scale weight."), field="weight", citation=book.cite(*rules))
        send_off(actor, rest, held, Yard(outbound, held).everything(), weights)
    outbound.released_by = signature(actor)
    if not latest:
        outbound.vehicles = vehicles


def _day_problems(
    actor: Actor, outbound: Outbound, day: date, latest: OutboundLoad | None
) -> Iterator[Problem]:
    first = outbound.checked_on
    if first and not first <= day <= actor.day:
        message = Phrase("Give a day from %(first)s, when the collector was checked, to today.", first=first)
        yield Problem(message, "handed_over_on")
    elif latest and day < latest.day:
        yield Problem(
            Phrase("%(load)s left later, on %(day)s.", load=latest, day=latest.day), "handed_over_on"
        )


def _empty_the_tanks(actor: Actor, rest: OutboundLoad, held: Sequence[Warrant]) -> None:
    """With no weight, this says that the last truck has gone, unless a report shows that more did."""
    outbound = rest.outbound
    gone, report = outbound.weight_gone, report_on(outbound)
    if report:
        in_all = rest.scale_weight and gone + rest.scale_weight
        refuse_if_any(_disagreements(report, weight=in_all, temperature=rest.temperature))
        if report.weight and report.weight > gone and not is_enough(outbound, gone):
            rest.scale_weight = report.weight - gone
    if rest.scale_weight or not gone:
        send_from_tanks(actor, rest, held, last=True)
    else:
        if rest.temperature is not None:
            refuse_if_any(take_temperature(outbound, rest))
        reckon_tanks(actor, outbound, held, last=True)


def _disagreements(report: Inspection, **figures: Decimal | None) -> Iterator[Problem]:
    for name, given in figures.items():
        certified = getattr(report, name)
        if None not in (given, certified) and given != certified:
            message = Phrase("%(inspection)s certifies %(figure)s.", inspection=report, figure=certified)
            yield Problem(message, name, report.book.cite(*report.book.warehouse.inspection))


class SignatureForm(ActionForm):
    remarks = NoteField(label=_("Remarks"), required=False, help_text=_("Printed on both copies."))


@outbounds.action(
    _("Countersign the confirmation"),
    done=_("Countersigned"),
    by=THE_OWNER,
    states=(State.RELEASED,),
    form=SignatureForm,
    remedy=put_right_by("correct-weight", "outbound-loads/amend", "outbound-loads/strike-out"),
)
def countersign(actor: Actor, outbound: Outbound, *, remarks: str = "") -> None:
    outbound.state, outbound.remarks = State.COMPLETED, remarks
    outbound.signed_by, outbound.signed_on = signature(actor), actor.day
    notify([outbound.facility.operator_id], outbound, _("The owner has countersigned the confirmation."))
