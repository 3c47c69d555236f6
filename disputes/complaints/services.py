"""Complaints about packaging or surface. They are passed on to be put right, and nobody rules on them."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from disputes.objections.cases import BY_REOPENING, THE_CLAIMANT, Kind, State, close, enter, objections
from disputes.objections.models import Objection
from exchange.deadlines.periods import TO_DO_THE_WORK
from exchange.notices.services import notify
from exchange.participants.access import ANY_HOLDER, acts_for
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import Movement, Warrant
from rulebook.catalog import product_codes, rulebook_for, versions
from rulebook.errors import Refusal
from rulebook.schema.objections import Complaint
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor, NotAllowed
from toolkit.db.records import about
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import NoteField
from toolkit.forms.selection import SelectionField
from toolkit.forms.uploads import EvidenceField

Ground = Objection.Ground
RESOLVERS = {
    "producer": Phrase("the producer, through the facility"),
    "warehouse": Phrase("the facility"),
    "seller": Phrase("the seller"),
    "first_holder": Phrase("the first holder"),
}


class ComplaintForm(ActionForm):
    goods = SelectionField(
        Warrant, label=_("Warrants"), help_text=_("Cancelled ones too, if the goods have left.")
    )
    ground = forms.ChoiceField(
        label=_("About"), choices=[(one.value, one.label) for one in (Ground.PACKAGING, Ground.SURFACE)]
    )
    statement = NoteField(label=_("What is wrong"))
    evidence = EvidenceField()

    def prepare(self) -> None:
        products = [code for code in product_codes() if versions(code)[-1].complaint]
        theirs = Warrant.visible_to(self.actor).filter(product__in=products)
        self.choices_of("goods").offer(theirs.select_related("facility").order_by("-pk"))


@objections.start(
    _("Complain about packaging"),
    name="complain",
    done=_("Complaint passed on"),
    by=ANY_HOLDER,
    form=ComplaintForm,
    help=_("It goes to those who must help to put it right. There is no ruling, and no warrant is locked."),
    remedy=put_right_by("withdraw", "answer"),
)
def complain(
    actor: Actor, *, goods: Sequence[Warrant], ground: str, statement: str, evidence: Sequence[Any] = ()
) -> Objection:
    warrants = lock_warrants(actor, goods)
    if len({(one.holder_id, one.facility_id, one.product) for one in warrants}) != 1:
        raise Refusal(Phrase("Name warrants of one holder and one product, at one facility."), field="goods")
    first = warrants[0]
    if not acts_for(actor, first.holder):
        raise NotAllowed(
            Phrase("Only the holder of the warrants, or its member, can do this."), field="goods"
        )
    book = rulebook_for(first.product, actor.day)
    rule = book.complaint
    if rule is None or ground not in rule.about:
        message = Phrase("The rulebook of %(product)s has no complaint of this kind.", product=book.code)
        raise Refusal(message, field="ground", citation=book.cite(rule) if rule else None)
    case = Objection(
        **about(first.facility),
        kind=Kind.COMPLAINT,
        state=State.PASSED_ON,
        ground=ground,
        product=first.product,
        claimant=first.holder,
        respondent=first.facility.operator,
        passed_to=reduce(
            lambda one, other: Phrase("%(one)s; %(other)s", one=one, other=other),
            (RESOLVERS[name] for name in rule.resolved_by),
        ),
        statement=statement,
        citation=book.cite(rule),
    )
    enter(actor, case, warrants, evidence)
    helpers = _earlier_holders(rule, warrants) - set(case.sides)
    case.helpers.add(*helpers)
    notify(helpers, case, _("Please help to put right a complaint about goods that you held."))
    return case


def _earlier_holders(rule: Complaint, warrants: Sequence[Warrant]) -> set[int]:
    """The seller of a warrant is whoever held it last before its present holder."""
    sellers: dict[int, int] = {}
    first_holders: dict[int, int] = {}
    lines = Movement.objects.filter(warrant__in=warrants).order_by("sequence")
    for warrant, holder in lines.values_list("warrant", "holder"):
        first_holders.setdefault(warrant, holder)
        if holder != warrants[0].holder_id:
            sellers[warrant] = holder
    found = {"seller": sellers, "first_holder": first_holders}
    return {holder for name in rule.resolved_by for holder in found.get(name, {}).values()}


class ResolutionForm(ActionForm):
    reason = NoteField(label=_("How it was put right"))


@objections.action(
    _("Mark as put right"),
    done=_("Put right"),
    by=THE_CLAIMANT,
    states=(State.PASSED_ON,),
    form=ResolutionForm,
    remedy=BY_REOPENING,
)
def resolve(actor: Actor, case: Objection, *, reason: str) -> None:
    close(actor, case, State.SETTLED, reason)


@objections.waits
def _awaiting_a_remedy(case: Objection) -> Iterator[Wait]:
    if case.state == State.PASSED_ON and case.answer:
        label = _("Say when the complaint has been put right")
        yield Wait(label, case.claimant_id, TO_DO_THE_WORK, resolve, otherwise=("refer",))
