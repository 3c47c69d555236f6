"""Who may deliver or take delivery, and which warrants can be delivered."""

from collections.abc import Iterator, Sequence
from datetime import date

from delivery.stranded.terms import suspension_problems
from exchange.participants.models import Participant
from receipts.reinspection.certificates import is_stale
from receipts.storage.unpaid import storage_unpaid
from receipts.warrants import journal
from receipts.warrants.models import State, Warrant
from rulebook.catalog import rulebook_for
from rulebook.eligibility import bars_to_delivery, odd_lots_problem
from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.forms.selection import name_some


def party_problems(
    party: Participant, product: str, day: date, field: str | None = None
) -> Iterator[Problem]:
    """Why this participant can be neither the seller nor the buyer. Costs no query."""
    book = rulebook_for(product, day)
    yield from bars_to_delivery(
        book,
        party.code,
        natural_person=party.natural_person,
        handles_invoices=party.handles_invoices,
        field=field,
    )


def close_out_problems(party: Participant, product: str, lots: int, day: date) -> list[Problem]:
    """Why all or part of a net position would be closed out undelivered (R21)."""
    odd = odd_lots_problem(rulebook_for(product, day), party.code, lots)
    return list(party_problems(party, product, day)) or ([odd] if odd else [])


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
    yield from suspension_problems(() if under else warrants, field)
    if others := [w for w in warrants if w.product != product]:
        message = Phrase("%(warrants)s: not %(product)s.", warrants=name_some(others), product=product)
        yield Problem(message, field)
    live = [w for w in warrants if w.product == product and w.state == State.LIVE]
    terms = book.contract.delivery
    if unfit := [
        w for w in live if w.facility.kind not in terms.methods or (w.bonded and not book.settlement.bonded)
    ]:
        message = Phrase(
            "%(warrants)s: %(product)s is not delivered from such a facility, or with that tax status.",
            warrants=name_some(unfit),
            product=product,
        )
        yield Problem(message, field, book.cite(terms))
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
