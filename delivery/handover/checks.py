"""Who may deliver or take delivery, and which warrants can be delivered."""

from collections.abc import Iterator, Sequence
from datetime import date

from exchange.participants.models import Participant
from receipts.reinspection.certificates import is_stale
from receipts.storage.unpaid import storage_unpaid
from receipts.warrants import journal
from receipts.warrants.models import State, Warrant
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.forms.selection import name_some


def party_problems(
    party: Participant, product: str, day: date, field: str | None = None
) -> Iterator[Problem]:
    """Why this participant can be neither the seller nor the buyer. Costs no query."""
    book = rulebook_for(product, day)
    names = {"code": party.code, "product": product}
    if party.natural_person and (rule := book.contract.bars_natural_persons):
        message = Phrase("%(code)s is a natural person, and cannot deliver or take %(product)s.", **names)
        yield Problem(message, field, book.cite(rule))
    if not party.handles_invoices and (rule := book.contract.needs_invoice_capacity):
        message = Phrase(
            "%(code)s cannot handle the invoice, so cannot deliver or take %(product)s.", **names
        )
        yield Problem(message, field, book.cite(rule))


def warrant_problems(
    warrants: Sequence[Warrant],
    product: str,
    through: date,
    *,
    under: str = "",
    field: str = "warrants",
    storage: bool = True,
) -> Iterator[Problem]:
    """Why any of these cannot be delivered on days up to `through`, one problem a cause.

    A claim under the case whose number is `under` is no obstacle. Nor is unpaid storage, without `storage`.
    """
    book = rulebook_for(product, through)
    ours = [w for w in warrants if under and w.claim_key == under and w.state == State.LIVE]
    yield from journal.obstacles(sorted(set(warrants) - set(ours), key=lambda w: w.pk), field=field)
    if others := [w for w in warrants if w.product != product]:
        message = Phrase("%(warrants)s: not %(product)s.", warrants=name_some(others), product=product)
        yield Problem(message, field)
    live = [w for w in warrants if w.product == product and w.state == State.LIVE]
    if old := [w for w in live if not is_valid_through(w, through)]:
        message = Phrase("%(warrants)s: not valid through %(day)s.", warrants=name_some(old), day=through)
        yield Problem(message, field, old[0].validity.citation)
    if stale := [w for w in live if is_stale(w, through)]:
        message = Phrase(
            "%(warrants)s: the certificate does not last through %(day)s. Apply for a re-inspection.",
            warrants=name_some(stale),
            day=through,
        )
        yield Problem(message, field, book.cite(book.warehouse.certificate_validity, readings=("R6",)))
    if storage and live and (unpaid := storage_unpaid(live, through)):
        message = Phrase(
            "%(warrants)s: storage is not paid through %(day)s. Under Bills, choose “Raise an interim bill” "
            "through that day, then pay it and any other storage bill of that facility.",
            warrants=name_some(unpaid),
            day=through,
        )
        yield Problem(message, field, book.cite(readings=("R19",)))


def is_valid_through(warrant: Warrant, day: date) -> bool:
    return warrant.valid_through is None or warrant.valid_through >= day
