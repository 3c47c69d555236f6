"""Where the two sides of a pickup do not agree, the exchange decides in their place (R22, R25)."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.deadlines.overdue import is_overdue
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from exchange.participants.models import the_exchange
from receipts.agreements.consent import A_DECISION, EITHER_SIDE, holds_expired_warrants, set_proposal_aside
from receipts.agreements.filed import FiledAgreementForm, agreed_terms, cancelled_by, take_effect
from receipts.agreements.hearing import (
    StatementForm,
    add_evidence,
    end_hearing,
    hearings,
    open_hearing,
    pending_hearing,
    require_heard,
)
from receipts.agreements.models import Agreement, Hearing, is_negotiated
from receipts.agreements.new_plan import adopt, suggested_new_plan
from receipts.pickups.application import agree, call_off, close_offer, pickups, set_plan, whole_plan_problems
from receipts.pickups.models import Pickup
from receipts.pickups.settlement import TERMINATION_REFUND, announce, open_items
from receipts.scheduling.capacity import Diary, plan_of
from receipts.scheduling.last_day import binding_last_day, overrun
from receipts.scheduling.models import UNAGREED, Offer
from receipts.scheduling.places import first_fair_day, out_of_order
from receipts.scheduling.plans import PlanField, PlanRows, as_plan, as_rows
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.remedies import ENDS_A_REQUEST, THE_LAST_WORD, put_right_by
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import NoteField, ReasonForm
from toolkit.forms.selection import name_some
from toolkit.forms.uploads import UploadField
from toolkit.grids import Grid
from toolkit.timeline import record
from toolkit.web.links import PageLink, links_on
from toolkit.web.resources import action_url
from toolkit.wording import Text

NOT_WITHDRAWN = tuple(state for state in Pickup.State if state != Pickup.State.WITHDRAWN)


def _can_refer(actor: Actor, pickup: Pickup) -> None:
    if hearing := pending_hearing(pickup):
        raise Refusal(Phrase("%(hearing)s still awaits a decision.", hearing=hearing))
    if pickup.state in UNAGREED and is_negotiated(pickup) and not holds_expired_warrants(pickup, actor.day):
        message = Phrase("A factory need not negotiate over live warrants. Withdraw, and apply for a pickup.")
        raise Refusal(message)


@pickups.action(
    _("Refer to the exchange"),
    done=_("Referred to the exchange"),
    by=EITHER_SIDE | EXCHANGE,
    states=NOT_WITHDRAWN,
    check=_can_refer,
    form=StatementForm,
    help=_(
        "For when the two sides cannot agree. The exchange hears both, and may then set a plan or "
        "impose an agreement. The pickup's own deadlines run on."
    ),
    remedy=put_right_by("pickup-hearings/state-case", "pickup-hearings/dismiss"),
)
def ask_exchange(actor: Actor, pickup: Pickup, *, statement: str, evidence: Sequence[Any] = ()) -> Hearing:
    return refer(actor, pickup, statement, evidence)


def refer(
    actor: Actor, pickup: Pickup, statement: str, evidence: Sequence[Any], *, opened_pickup: bool = False
) -> Hearing:
    hearing = open_hearing(
        actor,
        pickup,
        owner_says=statement if THE_OWNER.includes(actor, pickup) else "",
        factory_says=statement if THE_FACILITY.includes(actor, pickup) else "",
        opened_pickup=opened_pickup,
    )
    add_evidence(actor, hearing, evidence)
    return hearing


class AfterHearingForm(ActionForm):
    def briefing(self) -> Iterable[tuple[Text, Grid]]:
        hearing = pending_hearing(self.subject)
        rows = [{"owner": hearing.owner_says, "factory": hearing.factory_says}] if hearing else []
        return [(_("Statements"), Grid({"owner": _("Owner"), "factory": _("Factory")}, rows))]


class SetPlanForm(AfterHearingForm):
    plan = PlanField(help_text=_("Its first day is the pickup day, and its tonnes add up to what is left."))
    reason = NoteField(label=_("Reason"))

    def prepare_page(self) -> None:
        pickup, since = self.subject, first_fair_day(self.actor.day)
        if pickup.state in UNAGREED:
            diary = Diary.read(pickup.facility, pickup.product, self.actor.day, without=pickup)
            pace = max(plan_of(pickup).values())
            plan = diary.earliest_plan(pickup.quantity, max(since, pickup.pickup_day), most_a_day=pace)
        else:
            plan = suggested_new_plan(self.actor, pickup, since)
        self.fields["plan"].initial = as_rows(plan)


def _can_set_plan(actor: Actor, pickup: Pickup) -> None:
    """A factory that is overdue on an application has had its chance to be heard."""
    unanswered = pickup.state == Pickup.State.APPLIED and not is_negotiated(pickup)
    if not (unanswered and is_overdue(actor, pickup, pickup.facility.operator)):
        require_heard(actor, pickup)


@pickups.action(
    _("Set the plan"),
    name="set-plan",
    done=_("Plan set by the exchange"),
    by=EXCHANGE,
    states=(*UNAGREED, *Pickup.RUNNING),
    check=_can_set_plan,
    form=SetPlanForm,
    help=_("Once the factory's answer is overdue, or after a hearing. It binds both sides, under the rules."),
    remedy=put_right_by("propose-plan", "ask-exchange"),
)
def impose_plan(actor: Actor, pickup: Pickup, *, plan: PlanRows, reason: str) -> None:
    days = as_plan(plan)
    if min(days) <= actor.day:
        raise Refusal(Phrase("A plan that the exchange sets starts tomorrow or later."), field="plan")
    set_proposal_aside(actor, pickup, A_DECISION)
    end_hearing(actor, pickup, Hearing.State.DECIDED, reason)
    if pickup.state in UNAGREED:
        _set_first_plan(actor, pickup, plan)
    else:
        adopt(actor, pickup, plan)
    text = Phrase("The exchange set the plan, from %(day)s: %(reason)s", day=min(days), reason=reason)
    notify([pickup.owner_id, pickup.facility.operator_id], pickup, text)


def _set_first_plan(actor: Actor, pickup: Pickup, plan: PlanRows) -> None:
    diary, days = Diary.lock_for(pickup, actor.day), as_plan(plan)
    last_day = None if is_negotiated(pickup) else binding_last_day(pickup, diary, actor.day + DAY)
    refuse_if_any(
        [
            *whole_plan_problems(pickup, plan, actor.day),
            *diary.overbookings(pickup, days, "plan"),
            *overrun(pickup, days, last_day, diary),
            *out_of_order(diary, pickup, days, actor.day),
        ]
    )
    set_plan(pickup, days)
    close_offer(actor, pickup, Offer.State.VOID)
    agree(actor, pickup)


class ImposedAgreementForm(AfterHearingForm, FiledAgreementForm):
    document = UploadField(label=_("Written decision"), required=False)

    def prepare(self) -> None:
        super().prepare()
        refund = self.fields[TERMINATION_REFUND]
        refund.initial, refund.required = None, False
        refund.help_text = _("Needed if warrants are cancelled. Otherwise, left empty, it stays as charged.")


def _require_refund_stated(pickup: Pickup, ending: str) -> None:
    """Nobody consents to what one person imposes, so a blank must not give the goods away."""
    if cancelled := [item.warrant for item in cancelled_by(ending, open_items(pickup))]:
        message = Phrase(
            "This cancels %(warrants)s for good. State the refund, even if it is 0.",
            warrants=name_some(cancelled),
        )
        raise Refusal(message, field=TERMINATION_REFUND)
    if pickup.awaited_price:
        message = Phrase("The refund still waits for its price. State it, even if it is 0.")
        raise Refusal(message, field=TERMINATION_REFUND)


@pickups.action(
    _("Impose an agreement"),
    done=_("Agreement imposed"),
    by=EXCHANGE,
    states=NOT_WITHDRAWN,
    check=require_heard,
    form=ImposedAgreementForm,
    danger=True,
    help=_(
        "After a hearing. Give the whole of each amount, including anything already paid. "
        "It has the effect of an agreement that both sides filed."
    ),
    remedy=THE_LAST_WORD,
)
def impose_agreement(
    actor: Actor,
    pickup: Pickup,
    *,
    terms: str,
    document: Any = None,
    ending: str = Agreement.Ending.NONE,
    termination_refund: Decimal | None = None,
    **amounts: Decimal,
) -> Agreement:
    if termination_refund is None:
        _require_refund_stated(pickup, ending)
    else:
        amounts[TERMINATION_REFUND] = termination_refund
    set_proposal_aside(actor, pickup, A_DECISION)
    agreement = Agreement.objects.create(
        pickup=pickup,
        kind=Agreement.Kind.SETTLEMENT,
        state=Agreement.State.IMPOSED,
        proposer=the_exchange(),
        proposing_user=actor.user,
        agreed_on=actor.day,
        terms=terms,
        **agreed_terms(pickup, ending, amounts),
    )
    if document:
        attach(actor, agreement, _("Written decision"), document)
    record(actor, agreement, _("Agreement imposed"))
    end_hearing(actor, pickup, Hearing.State.DECIDED, terms)
    close_offer(actor, pickup, Offer.State.VOID)
    take_effect(actor, agreement, pickup)
    announce(actor, pickup, Phrase("The exchange imposed %(agreement)s.", agreement=agreement))
    return agreement


@hearings.action(
    _("Dismiss"),
    done=_("Dismissed"),
    by=EXCHANGE,
    states=Hearing.PENDING,
    form=ReasonForm,
    danger=True,
    help=_("The pickup stays as it is. Expired warrants go back to their holder, and are still owed."),
    remedy=ENDS_A_REQUEST,
)
def dismiss(actor: Actor, hearing: Hearing, *, reason: str) -> None:
    with pickups.changing(actor, hearing.pickup) as pickup:
        hearing.state, hearing.decision, hearing.ended_on = Hearing.State.DISMISSED, reason, actor.day
        hearing.save()
        if pickup.state in UNAGREED and is_negotiated(pickup):
            set_proposal_aside(actor, pickup, A_DECISION)
            call_off(actor, pickup, _("Negotiated pickup called off"))
    text = Phrase("The hearing was dismissed: %(reason)s", reason=reason)
    notify([pickup.owner_id, pickup.facility.operator_id], hearing, text)


@links_on(Hearing)
def _ways_to_decide(actor: Actor, hearing: Hearing) -> Iterator[PageLink]:
    for action in (impose_plan, impose_agreement):
        if hearing.state in Hearing.PENDING and action.is_offered(actor, hearing.pickup):
            yield action.label, action_url(action, hearing.pickup)
