"""More time to bring goods in, which only the exchange can give and only while the approval runs."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE
from rulebook.declarations import LONGEST_APPROVAL_DAYS
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import (
    BINDS_NOBODY,
    final,
    put_right_by,
)
from toolkit.actions.waits import RUNS_OUT
from toolkit.actors import Actor, Who
from toolkit.clock import DAY
from toolkit.forms.fields import DayField, ReasonForm
from warehouses.declarations.capacity import require_room
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import ITS_MEMBER, declarations, tell

RUNNING = (Declaration.State.APPROVED,)
WHEN_ASKED = Who(
    Phrase("exchange staff, once an extension is asked for"),
    lambda actor, declaration: EXCHANGE.includes(actor, declaration) and bool(declaration.extension_asked),
)


class ExtensionForm(ReasonForm):
    field_order = ["through"]

    through = DayField(label=_("New last day"))

    def prepare(self) -> None:
        self.fields["through"].initial = self.subject.extension_asked


def require_later(declaration: Declaration, through: date) -> None:
    last_day = declaration.valid_through
    assert last_day
    assert declaration.approved_on
    latest = declaration.approved_on + LONGEST_APPROVAL_DAYS * DAY
    if not last_day.value < through <= latest:
        message = Phrase(
            "Give a day after %(last)s, and no later than %(latest)s.", last=last_day.value, latest=latest
        )
        raise Refusal(message, field="through", citation=last_day.citation)


@declarations.action(
    _("Ask for an extension"),
    done=_("Extension asked for"),
    by=ITS_MEMBER,
    states=RUNNING,
    form=ExtensionForm,
    help=_("The approval still ends on its last day unless the exchange extends it by then."),
    remedy=BINDS_NOBODY,
)
def ask_extension(actor: Actor, declaration: Declaration, *, through: date, reason: str) -> None:
    require_later(declaration, through)
    declaration.extension_asked = through


@declarations.action(
    _("Extend"),
    done=_("Extended"),
    by=EXCHANGE,
    states=RUNNING,
    form=ExtensionForm,
    remedy=final(
        Phrase("It gives more time, on which the owner may rely. It moves no goods, title or money.")
    ),
)
def extend(actor: Actor, declaration: Declaration, *, through: date, reason: str) -> None:
    require_later(declaration, through)
    # Its own quantity is already counted, so this finds only a capacity that is cut in the meantime.
    require_room(declaration.facility, declaration.product, Decimal(0), actor.day, through)
    declaration.extended_through, declaration.extension_asked = through, None
    tell(declaration, Phrase("The approval now runs through %(day)s.", day=through))


@declarations.action(
    _("Refuse the extension"),
    done=_("Extension refused"),
    by=WHEN_ASKED,
    states=RUNNING,
    form=ReasonForm,
    remedy=put_right_by("extend", "reopen"),
)
def refuse_extension(actor: Actor, declaration: Declaration, *, reason: str) -> None:
    declaration.extension_asked = None
    tell(declaration, Phrase("The extension was refused: %(reason)s", reason=reason))


@declarations.waits
def _awaiting_an_answer(declaration: Declaration) -> Iterator[Wait]:
    if declaration.state in RUNNING and declaration.extension_asked:
        yield Wait(_("Decide on the extension"), None, declaration.valid_through, extend, otherwise=RUNS_OUT)
