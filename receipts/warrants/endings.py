"""How claims end: called off, lapsed with the warrants' validity, or by handing the warrants on."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.db.models import Min
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.models import Participant
from receipts.warrants import claims
from receipts.warrants.cases import WarrantCase
from receipts.warrants.models import State, Warrant
from receipts.warrants.standstill import Regardless
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actors import Actor
from toolkit.forms.selection import name_some
from toolkit.timeline import record
from toolkit.wording import Text, as_phrase


def tell(actor: Actor, case: WarrantCase, text: Text, *others: int) -> None:
    """Notify the case's parties, but not the one who is acting."""
    notify([party for party in (*case.parties, *others) if party != actor.party_id], case, text)


def call_off(actor: Actor, case: Any, state: str, text: Text, reason: str = "") -> None:
    """Free all the warrants, unchanged. The reason goes to the parties, and not into the journal."""
    claims.release(actor, case, text)
    case.state = state
    tell(
        actor, case, Phrase("%(event)s: %(reason)s", event=as_phrase(text), reason=reason) if reason else text
    )


def lapse_on_expiry(case: WarrantCase) -> Iterator[Wait]:
    """An offer or application ends with the first of its warrants to expire (R18)."""
    if last_day := case.held.aggregate(day=Min("valid_through"))["day"]:
        yield Regardless(None, due=last_day, then=_lapse)


def _lapse(actor: Actor, case: Any) -> None:
    text = _("Lapsed, because a warrant expired")
    record(actor, case, text)
    call_off(actor, case, case.State.LAPSED, text)


def require_live(warrants: Sequence[Warrant]) -> None:
    if expired := [warrant for warrant in warrants if warrant.state != State.LIVE]:
        message = Phrase("Expired and turned to spot: %(warrants)s", warrants=name_some(expired))
        raise Refusal(message, citation=expired[0].validity.citation)


def holder_problems(party: Participant, product: str, day: date, field: str | None) -> Iterator[Problem]:
    """Why this participant may not come to hold warrants of the product."""
    book = rulebook_for(product, day)
    if party.natural_person and (bar := book.contract.bars_natural_persons):
        message = Phrase("A natural person cannot hold %(product)s warrants.", product=product)
        yield Problem(message, field, book.cite(bar))
    if not party.active:
        yield Problem(Phrase("Participant %(code)s is not active.", code=party.code), field)


def recipient_problems(
    case: WarrantCase, party: Participant, day: date, field: str | None
) -> Iterator[Problem]:
    if party.pk == case.owner_id:
        yield Problem(Phrase("%(code)s already holds these warrants.", code=party.code), field)
    yield from holder_problems(party, case.product, day, field)


def hand_over(
    actor: Actor, case: WarrantCase, to: Participant, text: Text, some: Sequence[Warrant] = ()
) -> None:
    """Give held warrants to a new holder without the old one's consent, and tell everyone."""
    refuse_if_any(recipient_problems(case, to, actor.day, "recipient"))
    tell_of_handover(actor, case, to, text, claims.release(actor, case, text, some, holder=to))


def tell_of_handover(
    actor: Actor, case: WarrantCase, to: Participant, text: Text, moved: Sequence[Warrant]
) -> None:
    news = with_warrants(text, moved)
    tell(actor, case, news)
    if to.pk not in case.parties:
        notify([to.pk], moved[0], news)


def set_free(actor: Actor, case: WarrantCase, text: Text, some: Sequence[Warrant] = ()) -> None:
    tell(actor, case, with_warrants(text, claims.release(actor, case, text, some)))


def with_warrants(text: Text, warrants: Sequence[Warrant]) -> Phrase:
    return Phrase("%(event)s: %(warrants)s", event=as_phrase(text), warrants=name_some(warrants))
