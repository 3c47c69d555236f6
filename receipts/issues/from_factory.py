"""A factory applies for warrants on goods that it undertakes to ship."""

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import HOLDING_ROLES, THE_FACILITY
from exchange.participants.forms import CounterpartyField
from exchange.participants.models import Participant
from exchange.products import ProductField
from receipts.issues.factory_goods import application_problems
from receipts.issues.from_warehouse import MOST_WARRANTS
from receipts.issues.models import Issue
from receipts.issues.steps import issues, require_backing
from rulebook.catalog import rulebook_for
from rulebook.errors import refuse_if_any
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actors import Actor
from toolkit.forms.fields import RecordField
from warehouses.facilities.forms import OwnFacilityField
from warehouses.facilities.models import Facility, Site
from warehouses.facilities.services import A_FACTORY
from warehouses.goods import GoodsForm


class FactoryIssueForm(GoodsForm):
    field_order = ["facility", "product", "owner", "count", "grade", "brand", "producer"]

    facility = OwnFacilityField(Facility.Kind.FACTORY, label=_("Factory"))
    product = ProductField(factory=True)
    owner = CounterpartyField(*HOLDING_ROLES, label=_("Owner's code"))
    count = forms.IntegerField(label=_("Number of warrants"), min_value=1, max_value=MOST_WARRANTS)
    size = forms.CharField(
        label=_("Size"),
        max_length=60,
        required=False,
        help_text=_("Only for stainless steel, such as 2.0×1219 切边."),
    )
    site = RecordField(Site, label=_("Pickup site"), required=False, help_text=_("Only for paper."))

    def prepare(self) -> None:
        self.choices_of("site").narrow(facility__operator=self.actor.party_id, closed_on=None)
        self.fields["grade"].help_text = _("The goods that you ship must be of this grade.")
        self.fields["brand"].help_text = _(
            "As on the exchange's list. The approver is told of whatever you leave out."
        )


@issues.start(
    _("Apply to issue warrants"),
    done=_("Warrants applied for"),
    by=A_FACTORY,
    form=FactoryIssueForm,
    remedy=put_right_by("withdraw", "recall", "recall-accepted"),
)
def apply_to_issue(
    actor: Actor,
    *,
    facility: Facility,
    product: str,
    owner: Participant,
    count: int,
    site: Site | None = None,
    **goods: str,
) -> Issue:
    book = rulebook_for(product, actor.day)
    book.require_factory()
    issue = Issue(
        **goods,
        facility=facility,
        product=book.code,
        owner=owner,
        site=site,
        count=count,
        quantity=book.warrant.quantity * count,
    )
    THE_FACILITY.require(actor, issue)
    require_backing(issue, actor.day)
    refuse_if_any(application_problems(issue, actor.day))
    issue.save()
    return issue
