"""The money that is at stake when a participant is switched off, or moves."""

from collections.abc import Iterator

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.ledger.models import NEVER_OVERDRAWN, Account, Charge
from exchange.participants.models import Participant
from exchange.participants.standing import Stake, stakes


@stakes
def _debts_and_funds(participant: Participant) -> Iterator[Stake]:
    theirs = Charge.objects.filter(Q(payer=participant) | Q(payee=participant))
    unsettled = theirs.filter(state__in=(Charge.State.UNPAID, Charge.State.OVERPAID))
    still_owed = _("They stay owed, by it and to it.")
    yield Stake(_("Unsettled charges"), unsettled.count(), still_owed, still_owed)
    funded = Account.objects.filter(participant=participant, kind__in=NEVER_OVERDRAWN, balance__gt=0)
    yield Stake(
        _("Accounts with money"), funded.count(), _("The money stays, and still pays what falls due.")
    )
