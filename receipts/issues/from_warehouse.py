"""A warehouse applies for warrants on goods that have arrived: on one truck, or on all of a declaration's."""

from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from receipts.issues.drafting import date_warrants
from receipts.issues.models import Issue
from receipts.issues.placing import require_lawfully_stored
from receipts.issues.steps import issues, restate_trucks
from receipts.warrants.models import Warrant
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.process import Wait
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.forms.base import ActionForm
from toolkit.forms.selection import name_some
from toolkit.timeline import record
from toolkit.web.facts import Grid
from toolkit.wording import Text, joined
from warehouses.cutting.cuts import Cut, Proposal, as_problems
from warehouses.cutting.many_trucks import TAKING_IN
from warehouses.cutting.proposals import own_cuts, propose, unlisted_problems, within_the_approval
from warehouses.cutting.reserving import reserve
from warehouses.cutting.tanks import tank_cut
from warehouses.cutting.workbench import Workbench
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations
from warehouses.intake.models import Arrival
from warehouses.intake.process import THE_WAREHOUSE, arrivals
from warehouses.intake.readiness import makes_its_own_warrants, next_steps, step_for, still_missing

MOST_WARRANTS = 20_000


class CountForm(ActionForm):
    count = forms.IntegerField(
        label=_("Number of warrants"), min_value=1, max_value=MOST_WARRANTS, required=False
    )

    def prepare(self) -> None:
        if self.subject.in_pieces:
            del self.fields["count"]
        else:
            self.fields["count"].initial = tank_cut([self.subject]).count


@arrivals.action(
    _("Apply for warrants"),
    done=_("Warrants applied for"),
    by=THE_WAREHOUSE,
    states=(Arrival.State.LOGGED,),
    form=CountForm,
    help=_("On this arrival's goods alone. Apply on the declaration to use those of all its trucks."),
    remedy=put_right_by("issues/withdraw", "issues/recall"),
)
def apply_for_warrants(actor: Actor, arrival: Arrival, *, count: int | None = None) -> Issue:
    with declarations.changing(actor, arrival.declaration) as declaration:
        lock_one(arrival.facility)
        found = Proposal(own_cuts(arrival) if arrival.in_pieces else [tank_cut([arrival], count)])
        refuse_if_any([*still_missing(arrival), *as_problems(found.lacks)])
        proposal = within_the_approval(declaration, found)
        if not proposal.cuts:
            message = Phrase(
                "This arrival makes no warrant by itself. Apply on its declaration, %(declaration)s.",
                declaration=declaration,
            )
            refuse_if_any(proposal.barred or [Problem(message)])
        issue, _moved = _open_issue(actor, declaration, proposal.cuts, arrival=arrival)
    arrival.state = Arrival.State.ISSUING
    return issue


class CuttingForm(ActionForm):
    count = forms.IntegerField(
        label=_("Number of warrants"),
        min_value=1,
        max_value=MOST_WARRANTS,
        required=False,
        help_text=_("Empty for all that can be made."),
    )
    slot = forms.CharField(
        label=_("Slot or stack"),
        max_length=30,
        required=False,
        help_text=_(
            "For goods that have no slot or must be stacked apart: this one, or the next that is free. "
            "If empty, the name goes on from where most of them lie."
        ),
    )
    leftovers = forms.BooleanField(
        label=_("Take in this owner's leftovers from earlier declarations"), required=False, initial=True
    )

    def prepare(self) -> None:
        if self.subject.book.liquid:
            del self.fields["slot"], self.fields["leftovers"]

    def briefing(self) -> Iterator[tuple[Text, Grid]]:
        bench = Workbench(self.subject, self.actor.day)
        yield _("Warrants that could be made now"), bench.proposed
        yield _("Still missing for warrants"), bench.missing


@declarations.action(
    _("Apply for warrants"),
    name="apply-for-warrants",
    done=_("Warrants applied for"),
    by=THE_WAREHOUSE,
    states=TAKING_IN,
    form=CuttingForm,
    help=_("They are cut from the loose goods of all the trucks. You can apply again when more have come."),
    remedy=put_right_by("issues/withdraw", "issues/recall"),
)
def apply_on_declaration(
    actor: Actor,
    declaration: Declaration,
    *,
    count: int | None = None,
    slot: str = "",
    leftovers: bool = True,
) -> Reply:
    lock_one(declaration.facility)
    proposal = propose(declaration, actor.day, leftovers=leftovers)
    if not proposal.cuts:
        refuse_if_any(_why_none(declaration, proposal))
    cuts = _chosen(proposal, count)
    issue, moved = _open_issue(actor, declaration, cuts, slot=slot)
    restate_trucks(actor, issue)
    said = [Phrase("Warrants applied for: %(count)s.", count=issue.count)]
    if moved:
        said.append(Phrase("Stack their goods in %(slots)s.", slots=name_some(moved)))
    if len(proposal.cuts) > len(cuts):
        said.append(Phrase("The other goods that make warrants are left for another application."))
    return Reply(issue, joined(said))


def _why_none(declaration: Declaration, proposal: Proposal) -> Iterator[Problem]:
    yield from proposal.barred or [
        Problem(Phrase("The loose goods make no warrant: too few of them are alike."))
    ]
    yield from unlisted_problems(declaration)


def _chosen(proposal: Proposal, count: int | None) -> list[Cut]:
    """One issue is of one tank, or of pieces of one origin and customs status."""
    ready = [cut for cut in proposal.cuts if not cut.lacks]
    if not ready:
        refuse_if_any(as_problems(proposal.lacks))
    if not ready[0].members:
        return [_recounted(ready[0], count)]
    status = itemgetter("origin", "bonded")
    alike = [cut for cut in ready if status(cut.goods) == status(ready[0].goods)]
    if count and count > len(alike):
        raise Refusal(Phrase("At most %(most)s can be made now.", most=len(alike)), field="count")
    return alike[: count or MOST_WARRANTS]


def _recounted(tank: Cut, count: int | None) -> Cut:
    cut = tank_cut(tank.trucks, count)
    refuse_if_any(as_problems(cut.lacks))
    return cut


def _open_issue(
    actor: Actor,
    declaration: Declaration,
    cuts: Sequence[Cut],
    *,
    arrival: Arrival | None = None,
    slot: str = "",
) -> tuple[Issue, list[str]]:
    """The issue, and the slots to which its goods must be moved."""
    count = sum(cut.count for cut in cuts)
    if count > MOST_WARRANTS:
        raise Refusal(
            Phrase("One issue makes at most %(limit)s warrants.", limit=MOST_WARRANTS), field="count"
        )
    issue = Issue(
        **_common(cuts),
        facility=declaration.facility,
        owner=declaration.owner,
        declaration=declaration,
        arrival=arrival,
        count=count,
        quantity=cuts[0].trucks[0].book.warrant.quantity * count,
    )
    issues.open(actor, issue, _("Warrants applied for"))
    issue.trucks.add(*{truck for cut in cuts for truck in cut.trucks})
    moved = reserve(cuts, issue.number, slot) if cuts[0].members else []
    require_lawfully_stored(issue, actor.day)
    if moved:
        record(actor, issue, _("Goods to be stacked"), [(_("Slot or stack"), name_some(moved, shown=50))])
    refuse_if_any(
        date_warrants(
            [Warrant(**cut.goods, facility=issue.facility, issued_on=actor.day) for cut in cuts], actor.day
        )
    )
    declaration.applied += sum(cut.weight for cut in cuts)
    return issue, moved


def _common(cuts: Sequence[Cut]) -> dict[str, Any]:
    """An issue says only what holds for all of its warrants."""
    goods = {
        name: value if all(cut.goods[name] == value for cut in cuts) else ""
        for name, value in cuts[0].goods.items()
    }
    return goods | {"goods_date": min(filter(None, (cut.goods["goods_date"] for cut in cuts)), default=None)}


@arrivals.waits
def _what_is_next(arrival: Arrival) -> Iterable[Wait]:
    if arrival.state != Arrival.State.LOGGED:
        return []
    applying = step_for(arrival, _("Apply for warrants"), apply_for_warrants)
    return list(next_steps(arrival)) or [applying] * makes_its_own_warrants(arrival)
