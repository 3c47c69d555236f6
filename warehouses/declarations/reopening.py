"""Going back on an approval, on a closed intake, or on the end of a declaration."""

from datetime import date
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.fields import DayField, ReasonForm
from warehouses.declarations.capacity import require_room
from warehouses.declarations.extensions import require_later
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import ITS_MEMBER, declarations, revive, tell
from warehouses.inspections.services import call_off_unreported

State = Declaration.State


def _nothing_has_come(actor: Actor, declaration: Declaration) -> None:
    if declaration.has_goods:
        raise Refusal(Phrase("Goods have come under this approval."))


@declarations.action(
    _("Revoke the approval"),
    done=_("Approval revoked"),
    by=EXCHANGE,
    states=(State.APPROVED,),
    check=_nothing_has_come,
    form=ReasonForm,
    danger=True,
    help=_("For an approval given by mistake. It awaits a decision again, and no deposit is forfeited."),
    remedy=put_right_by("approve"),
)
def revoke(actor: Actor, declaration: Declaration, *, reason: str) -> None:
    declaration.state, declaration.approved_on, declaration.found_delivered = State.SUBMITTED, None, None
    declaration.extension_asked = declaration.extended_through = declaration.open_through = None
    declaration.to_account_for = None
    call_off_unreported(actor, declaration, reason)
    tell(declaration, Phrase("The approval was revoked: %(reason)s", reason=reason))


def _approval_runs(actor: Actor, declaration: Declaration) -> None:
    if (last_day := declaration.valid_through) and actor.day > last_day.value:
        raise Refusal(
            Phrase("The approval ended on %(day)s.", day=last_day.value), citation=last_day.citation
        )


@declarations.action(
    _("Reopen the intake"),
    done=_("Intake reopened"),
    by=ITS_MEMBER | THE_FACILITY,
    states=(State.RECEIVED, State.COMPLETED),
    check=_approval_runs,
    help=_("For when more goods are to come after all, while the approval runs."),
    remedy=put_right_by("close-intake"),
)
def reopen_intake(actor: Actor, declaration: Declaration) -> None:
    assert declaration.valid_through
    if declaration.state in Declaration.ENDED:
        _require_room_again(declaration, actor.day, declaration.valid_through.value)
    revive(actor, declaration)
    declaration.state = State.APPROVED


def _require_room_again(declaration: Declaration, day: date, through: date) -> None:
    """For the part that the declaration has stopped taking up."""
    if declaration.state in Declaration.ENDED:
        counted = declaration.warranted
    else:
        counted = declaration.quantity if declaration.approval_runs(day) else declaration.arrived
    needed = max(declaration.quantity - counted, Decimal(0))
    require_room(declaration.facility, declaration.product, needed, day, through)


def require_was_approved(actor: Actor, declaration: Declaration) -> None:
    if declaration.approved_on is None:
        raise Refusal(Phrase("This declaration was never approved."))


class ReopeningForm(CorrectionForm):
    through = DayField(
        label=_("New last day"),
        required=False,
        help_text=_("Only if goods that came, or will come, after the approval's last day are to count."),
    )


@correction(
    declarations,
    _("Reopen the declaration"),
    name="reopen",
    by=THE_OWNER | THE_FACILITY | EXCHANGE,
    states=(State.RECEIVED, State.COMPLETED, State.EXPIRED, State.WITHDRAWN),
    check=require_was_approved,
    form=ReopeningForm,
    costs=for_the_exchange,
    help=_("The exchange decides. Any forfeit is reversed, and the warehouse can log goods again."),
    remedy=put_right_by("corrections/withdraw", "close-intake", "finish", "give-up"),
)
def reopen(actor: Actor, declaration: Declaration, asked: Correction, *, through: date | None = None) -> None:
    assert declaration.valid_through
    if through:
        require_later(declaration, through)
    last_day = through or declaration.valid_through.value
    if actor.day <= last_day:
        _require_room_again(declaration, actor.day, last_day)
    revive(actor, declaration)
    declaration.must_account_for(declaration.quantity)
    declaration.extended_through = through or declaration.extended_through
    if actor.day <= last_day:
        declaration.state, declaration.open_through = State.APPROVED, None
    else:
        declaration.hold_open(actor.day)
