"""A seller's storage, billed and paid as a sale needs."""

from contextlib import suppress

from exchange.ledger.charges import record_payment
from exchange.ledger.models import Charge
from receipts.storage.billing import STORAGE
from receipts.storage.services import raise_interim_bill
from receipts.storage.unpaid import storage_unpaid
from rulebook.errors import Refusal


def pay_storage(world, warrants, through):
    """Returns what was paid on each charge."""
    staff, seller, payments = world.exchange, warrants[0].holder, {}
    if storage_unpaid(warrants, through):
        with suppress(Refusal):  # It may all be billed already.
            raise_interim_bill(staff, holder=seller, facility=warrants[0].facility, through=through)
        for charge in Charge.objects.filter(kind=STORAGE, payer=seller, state="unpaid").order_by("pk"):
            payments[charge.pk] = charge.outstanding
            record_payment(staff, charge, amount=charge.outstanding)
    return payments
