from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.periods import TO_ANSWER
from exchange.participants.access import ANY_HOLDER, EXCHANGE, HOLDING_ROLES, THE_OWNER
from exchange.participants.forms import CounterpartyField
from exchange.participants.models import Participant, the_exchange
from receipts.freezes.execution import holdings_changed
from receipts.margin.models import Lodgement
from receipts.warrants import claims, endings, journal
from receipts.warrants.models import Warrant
from receipts.warrants.standstill import ClaimProcess, UnderAFreeze
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import ENDS_A_REQUEST, put_right_by
from toolkit.actions.waits import LAST_RESORT
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import MoneyField, ReasonForm

State = Lodgement.State
lodgements = ClaimProcess(
    Lodgement,
    ends=(State.RELEASED, State.DISPOSED, State.REJECTED, State.WITHDRAWN, State.LAPSED),
    rests=(State.LODGED,),
)
lodgements.under_a_freeze = UnderAFreeze(
    held_up=("accept",), meanwhile=("release",), called_off_by=("reject",)
)


class LodgeForm(ActionForm):
    warrants = claims.WarrantsField()


@lodgements.start(
    _("Lodge as margin"),
    done=_("Lodging applied for"),
    by=ANY_HOLDER,
    form=LodgeForm,
    remedy=put_right_by("withdraw", "ask-for-release"),
)
def lodge(actor: Actor, *, warrants: Sequence[Warrant]) -> Lodgement:
    lodgement, warrants = claims.draft(actor, Lodgement, warrants)
    claims.take(actor, lodgement, warrants, _("Offered as margin"), claimant=the_exchange())
    return lodgement


class CreditForm(ActionForm):
    credit = MoneyField(label=_("Margin credited (CNY)"), required=False, help_text=_("For the record."))


@lodgements.action(
    _("Accept as margin"),
    done=_("Accepted"),
    by=EXCHANGE,
    states=(State.APPLIED,),
    form=CreditForm,
    remedy=put_right_by("release", "correct-credit"),
)
def accept(actor: Actor, lodgement: Lodgement, *, credit: Decimal | None = None) -> None:
    warrants = claims.lock_held(actor, lodgement)
    endings.require_live(warrants)
    journal.move(actor, warrants, _("Lodged as margin"), lodgement)
    lodgement.state, lodgement.credit = State.LODGED, credit
    endings.tell(actor, lodgement, _("The exchange accepted the warrants as margin."))


@lodgements.action(
    _("Reject"),
    done=_("Rejected"),
    by=EXCHANGE,
    states=(State.APPLIED,),
    form=ReasonForm,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def reject(actor: Actor, lodgement: Lodgement, *, reason: str) -> None:
    endings.call_off(actor, lodgement, State.REJECTED, _("Not accepted as margin"), reason)


@lodgements.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=THE_OWNER,
    states=(State.APPLIED,),
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def withdraw(actor: Actor, lodgement: Lodgement) -> None:
    endings.call_off(actor, lodgement, State.WITHDRAWN, _("Offer as margin withdrawn"))


@lodgements.action(
    _("Ask for release"),
    done=_("Release asked for"),
    by=THE_OWNER,
    states=(State.LODGED,),
    form=claims.SomeHeldForm,
    remedy=put_right_by("drop-request"),
)
def ask_for_release(actor: Actor, lodgement: Lodgement, *, warrants: Sequence[Warrant] = ()) -> None:
    lodgement.to_release = [warrant.number for warrant in claims.lock_held(actor, lodgement, warrants)]
    lodgement.state = State.RECALLED


@lodgements.action(
    _("Keep as margin"),
    done=_("Release refused"),
    by=EXCHANGE,
    states=(State.RECALLED,),
    form=ReasonForm,
    remedy=ENDS_A_REQUEST,
)
def refuse_release(actor: Actor, lodgement: Lodgement, *, reason: str) -> None:
    lodgement.state, lodgement.to_release = State.LODGED, []
    endings.tell(actor, lodgement, Phrase("The warrants stay lodged as margin: %(reason)s", reason=reason))


@lodgements.action(
    _("End the request for release"),
    done=_("Request for release ended"),
    by=THE_OWNER,
    states=(State.RECALLED,),
    remedy=ENDS_A_REQUEST,
)
def drop_request(actor: Actor, lodgement: Lodgement) -> None:
    lodgement.state, lodgement.to_release = State.LODGED, []


class ReleaseForm(claims.SomeHeldForm):
    def prepare(self) -> None:
        super().prepare()
        if self.subject.to_release:
            self.fields["warrants"].help_text = _("Name none for those that the owner asked for.")


@lodgements.action(
    _("Release"),
    done=_("Released"),
    by=EXCHANGE,
    states=Lodgement.IN_FORCE,
    form=ReleaseForm,
    remedy=put_right_by("reinstate"),
)
def release(actor: Actor, lodgement: Lodgement, *, warrants: Sequence[Warrant] = ()) -> None:
    named = warrants or list(Warrant.objects.filter(number__in=lodgement.to_release))
    endings.set_free(actor, lodgement, _("Released from margin"), named)
    carry_on_or_end(lodgement, State.RELEASED)


class DisposeForm(claims.SomeHeldForm, ReasonForm):
    field_order = ["warrants", "recipient", "proceeds"]

    recipient = CounterpartyField(*HOLDING_ROLES, label=_("Buyer"))
    proceeds = MoneyField(label=_("Proceeds (CNY)"), required=False, help_text=_("For the record."))


@lodgements.action(
    _("Dispose of"),
    done=_("Disposed of"),
    by=EXCHANGE,
    states=Lodgement.IN_FORCE,
    form=DisposeForm,
    remedy=put_right_by("hand-back"),
    danger=True,
    help=_("Title passes to the buyer at once."),
)
def dispose(
    actor: Actor,
    lodgement: Lodgement,
    *,
    recipient: Participant,
    reason: str,
    warrants: Sequence[Warrant] = (),
    proceeds: Decimal | None = None,
) -> None:
    endings.hand_over(actor, lodgement, recipient, _("Disposed of by the exchange"), warrants)
    carry_on_or_end(lodgement, State.DISPOSED)


def carry_on_or_end(lodgement: Lodgement, ending: str) -> None:
    lodgement.state, lodgement.to_release = State.LODGED if lodgement.held.exists() else ending, []


@receiver(holdings_changed, sender=Lodgement)
def _follow_an_order(case: Lodgement, **_signal: Any) -> None:
    carry_on_or_end(case, State.RELEASED)


@lodgements.waits
def _waits(lodgement: Lodgement) -> Iterator[Wait]:
    if lodgement.state == State.APPLIED:
        yield Wait(
            _("Decide on warrants offered as margin"), None, TO_ANSWER, accept, otherwise=("withdraw",)
        )
        yield from endings.lapse_on_expiry(lodgement)
    elif lodgement.state == State.RECALLED:
        yield Wait(
            _("Decide on releasing warrants from margin"), None, TO_ANSWER, release, otherwise=LAST_RESORT
        )
