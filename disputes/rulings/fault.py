"""Goods that fail on the way out: whoever is at fault pays the award, and the cost of the test."""

from decimal import Decimal

from django.db.models import Sum
from django.utils.translation import gettext_lazy as _

from disputes.objections.cases import THE_DECIDER, Kind, State, objections
from disputes.objections.models import Objection
from disputes.rulings.effects import TEST_COST
from exchange.ledger.models import ZERO, Charge
from exchange.notices.services import notify
from exchange.participants.access import HOLDING_ROLES, Role
from exchange.participants.forms import PartyField
from exchange.participants.models import Participant
from receipts.outbound.inspection import report_on
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import DO_IT_AGAIN
from toolkit.actors import Actor, Who
from toolkit.db.records import about
from toolkit.forms.fields import ReasonForm
from warehouses.inspections.reports import INSPECTION_FEE


def cost_of_the_test(case: Objection) -> Decimal:
    """What the inspector charged the claimant, or else what it claims. One test is paid back once."""
    if case.kind != Kind.OUTBOUND:
        return ZERO
    report = report_on(case.subject)
    charged = _total(**about(report), kind=INSPECTION_FEE, payer=case.claimant) if report else ZERO
    alike = Objection.objects.filter(subject_key=case.subject_key).exclude(pk=case.pk)
    if not charged:
        alike = alike.filter(report_number=case.report_number)
    repaid = _total(subject_key__in=alike.values("number"), kind=TEST_COST)
    return max((charged or case.test_fee or ZERO) - repaid, ZERO)


def _total(**where: object) -> Decimal:
    return Charge.objects.filter(**where).aggregate(total=Sum("amount"))["total"] or ZERO


class ThirdPartyForm(ReasonForm):
    field_order = ("party",)

    party = PartyField(
        *HOLDING_ROLES,
        Role.WAREHOUSE,
        Role.FACTORY,
        label=_("Third party"),
        required=False,
        help_text=_("Such as whoever brought the goods in. Name none to let the present one go."),
    )


@objections.action(
    _("Bring in a third party"),
    name="bring-in",
    done=_("Third party set"),
    by=Who(
        Phrase("exchange staff, who handle an objection to goods from a warehouse"),
        lambda actor, case: (
            THE_DECIDER.includes(actor, case) and case.is_with_the_exchange and case.kind == Kind.OUTBOUND
        ),
    ),
    states=(State.FILED,),
    form=ThirdPartyForm,
    help=_("It sees the dispute and can add evidence. A ruling can then find it at fault."),
    remedy=DO_IT_AGAIN,
)
def bring_in(actor: Actor, case: Objection, *, reason: str, party: Participant | None = None) -> None:
    if party and party.pk in case.sides:
        raise Refusal(Phrase("%(party)s is already a side.", party=party), field="party")
    present = case.third_party
    if present and present != party:
        if _total(**about(case), payer=present):
            raise Refusal(Phrase("An award against %(party)s still stands.", party=present), field="party")
        notify([present.pk], None, Phrase("You are no longer a party to %(case)s.", case=case))
    case.helpers.set([party] if party else [])
    if party:
        text = Phrase(
            "%(party)s may be at fault, and can give evidence: %(reason)s", party=party, reason=reason
        )
        notify([party.pk, *case.sides], case, text)
