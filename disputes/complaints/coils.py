"""An inspector's report on one coil of a complaint. It says nothing of the other goods."""

from django import forms
from django.utils.translation import gettext_lazy as _

from disputes.objections.cases import THE_CLAIMANT, objections
from disputes.objections.coil_reports import goes_by_the_coil
from disputes.objections.models import Objection
from exchange.participants.models import Participant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor, Who
from toolkit.forms.fields import half_width
from warehouses.inspections.models import Inspection, Purpose
from warehouses.inspections.services import InspectorForm, request_inspection
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import SEPARATORS, find_pieces


class CoilForm(InspectorForm):
    coil = forms.CharField(label=_("Coil number or label code"), max_length=60)


@objections.action(
    _("Have a coil inspected"),
    name="inspect-coil",
    done=_("Inspection requested"),
    by=Who(
        Phrase("the claimant or its member, in a complaint about coils"),
        lambda actor, case: THE_CLAIMANT.includes(actor, case) and goes_by_the_coil(case),
    ),
    states=Objection.OPEN,
    form=CoilForm,
    help=_("The report holds for that coil alone, so ask once for each. You pay the inspector."),
    remedy=put_right_by("inspections/withdraw"),
)
def inspect_coil(actor: Actor, case: Objection, *, inspector: Participant, coil: str) -> Inspection:
    listed = Piece.objects.filter(pk__in=case.warrants.values("pieces__piece"))
    # A factory's warrants list no coils, so there the number is taken on trust.
    pieces = find_pieces([coil], listed, field="coil") if listed.exists() else []
    if len(pieces) > 1 or SEPARATORS.search(half_width(coil)):
        message = Phrase("Name one coil. A report covers no more.")
        raise Refusal(message, field="coil", citation=case.citation)
    return request_inspection(
        actor,
        case,
        purpose=Purpose.COMPLAINT,
        inspector=inspector,
        owner=case.claimant,
        facility=case.subject,
        lot=pieces[0].number if pieces else coil,
        quantity=pieces[0].weight if pieces else None,
        earliest_on=case.opened_on,
    )
