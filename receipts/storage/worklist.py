"""Unpaid bills in their holders' worklists. Bills are raised by the thousand, so this works in sets."""

from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.signals import post_save
from django.dispatch import receiver

from exchange.deadlines.models import Deadline
from exchange.ledger.models import Charge
from receipts.storage.models import Bill
from rulebook.text import Phrase
from toolkit.actions.hooks import nightly
from toolkit.actors import Actor
from toolkit.db.bulk import insert_rows
from toolkit.db.records import about


def relist(bills: QuerySet[Bill]) -> None:
    """List those of these bills on which the holder owes something, and no others."""
    listed = Deadline.objects.filter(subject_type=Bill._meta.label_lower)
    owing = Exists(
        Charge.objects.filter(
            bill_number=OuterRef("number"), payer=OuterRef("holder"), state=Charge.State.UNPAID
        )
    )
    listed.filter(subject_key__in=bills.filter(~owing).values("number")).delete()
    new = bills.filter(owing, ~Exists(listed.filter(subject_key=OuterRef("number"))))
    label = Phrase("Pay the bill")
    insert_rows(
        Deadline(**about(bill), label=label, party_id=bill.holder_id, due=bill.due_on, since=bill.raised_on)
        for bill in new
    )


@receiver(post_save, sender=Charge)
def follow_a_charge_paid_alone(instance: Charge, **_signal: Any) -> None:
    if instance.bill_number:
        relist(Bill.objects.filter(number=instance.bill_number))


@nightly
def follow_corrected_fees(actor: Actor) -> None:
    unpaid = Charge.objects.filter(state=Charge.State.UNPAID).values("bill_number")
    listed = Deadline.objects.filter(subject_type=Bill._meta.label_lower).values("subject_key")
    relist(Bill.objects.filter(Q(number__in=unpaid) | Q(number__in=listed)))
