"""The owner confirms the samples that were drawn from each tank before its eyes, and sealed."""

from collections.abc import Iterable, Sequence

from django.utils.translation import gettext_lazy as _
from simple_history.utils import bulk_update_with_history

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_ANSWER
from exchange.notices.services import notify
from exchange.participants.access import THE_OWNER
from receipts.pickups.application import pickups
from receipts.pickups.assessment import logged_shipments
from receipts.pickups.models import Pickup, Shipment
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actions.waits import Wait, until
from toolkit.actors import Actor, Who
from toolkit.forms.base import ActionForm
from toolkit.forms.selection import SelectionField, name_some
from toolkit.grids import Grid
from toolkit.wording import Text

ITS_WITNESS = Who(
    Phrase("the owner or its member, for goods whose samples are sealed"),
    lambda actor, pickup: (
        THE_OWNER.includes(actor, pickup) and bool(pickup.book.require_factory().sealed_samples)
    ),
)


def unconfirmed(pickup: Pickup) -> list[Shipment]:
    if not pickup.book.require_factory().sealed_samples:
        return []
    return [load for load in logged_shipments(pickup) if not load.samples_confirmed_on]


def _some_to_confirm(actor: Actor, pickup: Pickup) -> None:
    if not unconfirmed(pickup):
        raise Refusal(Phrase("No samples wait to be confirmed."))


class SamplesForm(ActionForm):
    shipments = SelectionField(Shipment, label=_("Shipments whose sampling you witnessed"))

    def prepare(self) -> None:
        waiting = self.subject.shipments.filter(state=Shipment.State.LOGGED, samples_confirmed_on=None)
        self.choices_of("shipments").offer(waiting.order_by("day", "pk"))

    def briefing(self) -> Iterable[tuple[Text, Grid]]:
        columns = {"shipment": _("Shipment"), "tank": _("Tank"), "seal": _("Seal on the samples")}
        rows = [
            {"shipment": one, "tank": one.tank, "seal": one.sample_seal} for one in unconfirmed(self.subject)
        ]
        return [(_("Sealed samples"), Grid(columns, rows))]


@pickups.action(
    _("Confirm the samples"),
    name="confirm-samples",
    done=_("Samples confirmed"),
    by=ITS_WITNESS,
    states=Pickup.SHIPPING,
    check=_some_to_confirm,
    form=SamplesForm,
    help=_("They are the evidence in any dispute on quality. Leave out those that you did not see sealed."),
    remedy=put_right_by("shipments/correct", "ask-exchange"),
)
def confirm_samples(actor: Actor, pickup: Pickup, *, shipments: Sequence[Shipment]) -> None:
    waiting = unconfirmed(pickup)
    if strangers := [one for one in shipments if one not in waiting]:
        message = Phrase("No samples wait to be confirmed for %(shipments)s.", shipments=name_some(strangers))
        raise Refusal(message, field="shipments")
    confirmed = [one for one in waiting if one in shipments]
    for load in confirmed:
        load.samples_confirmed_on = actor.day
    bulk_update_with_history(confirmed, Shipment, ["samples_confirmed_on"])
    text = Phrase("The owner confirmed the samples of %(shipments)s.", shipments=name_some(confirmed))
    notify([pickup.facility.operator_id], pickup, text)


@pickups.waits
def _to_confirm(pickup: Pickup) -> list[Wait]:
    """Silence confirms nothing, and holds nothing up."""
    if pickup.state not in Pickup.SHIPPING or not (waiting := unconfirmed(pickup)):
        return []
    due = calendar().add_working_days(
        max(one.logged_on or one.day for one in waiting), TO_ANSWER.working_days
    )
    return until(_("Confirm the sealed samples"), pickup.owner_id, due, confirm_samples)
