"""A facility must obey a court at once, but its word is checked where a freeze could suit it."""

import unicodedata
from collections.abc import Sequence

from exchange.notices.services import notify
from exchange.participants.access import sides_of
from receipts.freezes.models import Freeze
from receipts.warrants.expiry import cases_named
from receipts.warrants.models import Claim, Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.selection import name_some
from warehouses.facilities.models import Facility


def could_suit_the_facility(freeze: Freeze, warrants: Sequence[Warrant]) -> bool:
    """A factory owes the goods of all its warrants. A warehouse must be a side of the case beneath."""
    facility = freeze.facility
    keys = {one.claim_key for one in warrants if one.claim not in ("", Claim.FREEZE)}
    beneath = (case for rows in cases_named(keys) for case in rows)
    return facility.kind == Facility.Kind.FACTORY or any(
        facility.operator in sides_of(case) for case in beneath
    )


def put_to_the_exchange(actor: Actor, freeze: Freeze) -> None:
    freeze.unchecked_since = actor.day
    text = Phrase(
        "%(facility)s has recorded this on its own word, and the exchange will check it with %(authority)s. "
        "If you doubt the order, ask for the freeze to be struck out.",
        facility=freeze.facility.operator,
        authority=freeze.authority,
    )
    notify([freeze.owner_id], freeze, text)


def _same_orders(freeze: Freeze, *states: str) -> list[Freeze]:
    def name(one: Freeze) -> list[str]:
        parts = (one.authority, one.reference)
        return ["".join(unicodedata.normalize("NFKC", part).casefold().split()) for part in parts]

    others = Freeze.objects.filter(owner=freeze.owner_id, state__in=states).exclude(pk=freeze.pk)
    return [other for other in others if name(other) == name(freeze)]


def require_new(freeze: Freeze, warrants: Sequence[Warrant], field: str | None = None) -> None:
    """An order served on both the facility and the exchange must not outlive its own lifting."""
    for same in _same_orders(freeze, *Freeze.OPEN):
        if twice := list(same.covered.filter(pk__in=[one.pk for one in warrants])):
            message = Phrase(
                "%(warrants)s: this order is already recorded, as %(freeze)s.",
                warrants=name_some(twice),
                freeze=same,
            )
            raise Refusal(message, field=field)


def require_not_struck_out(freeze: Freeze, warrants: Sequence[Warrant]) -> None:
    """On other warrants it may be right, if the first record named the wrong ones."""
    for same in _same_orders(freeze, Freeze.State.VOID):
        if same.warrants.filter(pk__in=[one.pk for one in warrants]).exists():
            message = Phrase(
                "This order was struck out as %(freeze)s. Ask the exchange to put that freeze back.",
                freeze=same,
            )
            raise Refusal(message, field="reference")
