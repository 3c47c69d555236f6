"""Who is to pay next. Only the exchange holds the reserves and the guarantees, so it is each way out."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from disputes.waterfall.models import Waterfall
from disputes.waterfall.services import CALLED, State, find_unpaid, record_return, recover, waterfalls
from exchange.deadlines.periods import TO_ANSWER, TO_DECIDE, TO_DO_THE_WORK
from toolkit.actions.waits import LAST_RESORT, Wait


@waterfalls.waits
def _waits(claim: Waterfall) -> Iterator[Wait]:
    factory = claim.facility.operator_id
    if claim.state == State.FACTORY:
        label = _("Pay the owner, or the exchange will draw on the guarantee")
        yield Wait(label, factory, TO_ANSWER, otherwise=("find-unpaid",))
        yield Wait(
            _("Find whether the factory has paid"), None, TO_DECIDE, find_unpaid, otherwise=LAST_RESORT
        )
    elif claim.state in CALLED:
        # Which of the two it is can change with another claim's draw, so the page decides.
        label = _("Pay the owner from the guarantee, or else advance the money")
        yield Wait(label, None, TO_DECIDE, otherwise=LAST_RESORT)
    elif claim.state == State.RETURN:
        label = _("Return the overpayment through the exchange")
        yield Wait(label, claim.owner_id, TO_DECIDE, otherwise=("accounts/pay-out", "record-return"))
        label = _("Collect the owner's overpayment")
        yield Wait(label, None, TO_DO_THE_WORK, record_return, otherwise=LAST_RESORT)
    if claim.unrecovered > 0:
        yield Wait(
            _("Repay the exchange's advance"), factory, TO_DECIDE, otherwise=("accounts/pay-out", "recover")
        )
        if claim.state == State.RECOVERY:
            label = _("Recover the advance from the factory")
            yield Wait(label, None, TO_DO_THE_WORK, recover, otherwise=LAST_RESORT)
    elif claim.unrecovered < 0:
        yield Wait(
            _("Repay the factory what was recovered in excess"), None, TO_DECIDE, otherwise=LAST_RESORT
        )
