"""A count that was mistyped, made from the wrong file, or closed by mistake."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.participants.access import EXCHANGE, THE_FACILITY
from exchange.participants.models import Participant, the_exchange
from receipts.counts.models import StockCount
from receipts.counts.services import State, counts
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.fields import RecordField

STANDING = (State.MATCHED, State.DIFFERENT, State.EXPLAINED, State.CLOSED)


class WithdrawalForm(CorrectionForm):
    replaced_by = RecordField(
        StockCount, label=_("The right count"), required=False, help_text=_("Send it first, if there is one.")
    )

    def prepare(self) -> None:
        count = self.subject
        self.choices_of("replaced_by").narrow(
            facility=count.facility_id, product=count.product, pk__gt=count.pk, state__in=STANDING
        )


def _costed(count: StockCount, inputs: dict[str, Any]) -> Participant | None:
    """A warehouse cannot make a shortage go away on its own word, nor the count that took its place."""
    replaces_another = StockCount.objects.filter(replaced_by=count).exists()
    return the_exchange() if count.difference_count or replaces_another else None


@correction(
    counts,
    _("Withdraw the count"),
    name="withdraw",
    by=THE_FACILITY | EXCHANGE,
    states=STANDING,
    form=WithdrawalForm,
    costs=_costed,
    danger=True,
    help=_("It no longer stands. If it has differences, or replaces another count, the exchange decides."),
    remedy=put_right_by("corrections/withdraw", "reopen"),
)
def withdraw(
    actor: Actor, count: StockCount, asked: Correction, *, replaced_by: StockCount | None = None
) -> None:
    if replaced_by and replaced_by.state == State.WITHDRAWN:
        raise Refusal(
            Phrase("%(record)s has itself been withdrawn.", record=replaced_by), field="replaced_by"
        )
    count.state, count.replaced_by, count.finding = State.WITHDRAWN, replaced_by, ""


@correction(
    counts,
    _("Reopen the count"),
    name="reopen",
    by=THE_FACILITY | EXCHANGE,
    states=(State.CLOSED, State.WITHDRAWN),
    help=_("For a count that was closed or withdrawn by mistake, or a wrong finding. The exchange decides."),
    remedy=put_right_by("corrections/withdraw", "close", "withdraw"),
)
def reopen(actor: Actor, count: StockCount, asked: Correction) -> None:
    count.finding, count.replaced_by = "", None
    if not count.difference_count:
        count.state = State.MATCHED
    else:
        count.state = State.EXPLAINED if count.explanation else State.DIFFERENT
