"""The collector objects on the spot, in its own words. The vault has no say in that."""

from datetime import date

from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.notices.services import notify
from exchange.participants.access import THE_OWNER
from exchange.participants.models import the_exchange
from receipts.outbound.application import State, outbounds
from receipts.outbound.models import Outbound
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import BINDS_NOBODY
from toolkit.actors import Actor, Who
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import NoteField


def is_raised_on_the_spot(outbound: Outbound) -> bool:
    return any(rule.raised_at_handover for rule in outbound.book.objections)


def is_at_the_handover(outbound: Outbound, day: date) -> bool:
    """The vault enters the release when it likes, so the owner has the next working day, unless it signs."""
    if outbound.state not in Outbound.CONFIRMED:
        return outbound.state == State.VERIFIED
    entered = outbound.recorded_on or outbound.handed_over_on
    assert entered
    return day <= min(calendar().add_working_days(entered, 1), outbound.signed_on or date.max)


def note_objection(outbound: Outbound, statement: str) -> None:
    outbound.objection = "\n".join(filter(None, (outbound.objection, statement)))


def _require_the_handover(actor: Actor, outbound: Outbound) -> None:
    if not is_at_the_handover(outbound, actor.day):
        raise Refusal(
            Phrase("The handover is over. An objection had to be raised on the spot."),
            citation=outbound.book.cite(outbound.book.objection_rule("outbound")),
        )


class RaiseForm(ActionForm):
    statement = NoteField(label=_("What is wrong"))


@outbounds.action(
    _("Raise an objection at the handover"),
    done=_("Objection raised at the handover"),
    by=Who(
        Phrase("the owner or its member, for gold"),
        lambda actor, outbound: THE_OWNER.includes(actor, outbound) and is_raised_on_the_spot(outbound),
    ),
    states=(State.VERIFIED, *Outbound.CONFIRMED),
    check=_require_the_handover,
    form=RaiseForm,
    help=_("Then have a designated inspector test the bars, and object in writing with its report."),
    remedy=BINDS_NOBODY,
)
def raise_objection(actor: Actor, outbound: Outbound, *, statement: str) -> None:
    note_objection(outbound, statement)
    text = Phrase("The collector objects at the handover: %(statement)s", statement=statement)
    notify([outbound.facility.operator_id, the_exchange().pk], outbound, text)
