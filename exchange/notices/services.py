from collections.abc import Container, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from exchange.notices.models import Notice
from exchange.participants.models import Participant
from toolkit.actors import current_actor
from toolkit.db.records import Record, about
from toolkit.wording import Text, as_phrase

_listeners: ContextVar[tuple[set[int], ...]] = ContextVar("listeners", default=())


def notice(recipient_id: int, subject: Record | None, text: Text, *, once: str = "") -> Notice:
    """An unsent notice. With `once`, it is sent a single time for that word and subject."""
    tie = about(subject) if subject else {}
    cause = " ".join([*tie.values(), once]) if once else None
    unsent = Notice(**tie, recipient_id=recipient_id, text=as_phrase(text), cause=cause)
    if subject and (recipient := next((one for one in _loaded(subject) if one.pk == recipient_id), None)):
        unsent.recipient = recipient
    return unsent


def _loaded(record: Any) -> Iterator[Participant]:
    """The participants that were read with a record or its facility. Each saves looking up its member."""
    for name, related in record._state.fields_cache.items():
        if isinstance(related, Participant):
            yield related
        elif name == "facility" and related:
            yield from _loaded(related)


def send(unsent: Iterable[Notice], *, no_copy_to: Container[int] = ()) -> None:
    notices = list(unsent)
    if notices:
        notices += [copy for copy in _copies_for_members(notices) if copy.recipient_id not in no_copy_to]
        Notice.objects.bulk_create(notices, ignore_conflicts=True, batch_size=1000)
        for told in _listeners.get():
            told.update(one.recipient_id for one in notices)


def notify(
    recipient_ids: Iterable[int | None], subject: Record | None, text: Text, *, once: str = ""
) -> None:
    send(
        notice(recipient, subject, text, once=once) for recipient in dict.fromkeys(recipient_ids) if recipient
    )


@contextmanager
def noting_recipients() -> Iterator[set[int]]:
    """Fills the set with everyone who is sent a notice meanwhile."""
    told: set[int] = set()
    token = _listeners.set((*_listeners.get(), told))
    try:
        yield told
    finally:
        _listeners.reset(token)


def _copies_for_members(notices: list[Notice]) -> list[Notice]:
    """A member hears what its clients hear, unless it caused the news or is being told anyway."""
    member_of = _members(notices)
    heard = {(one.recipient_id, one.subject_key, one.text) for one in notices}
    copies = []
    for one in notices:
        member = member_of.get(one.recipient_id)
        news = (member, one.subject_key, one.text)
        if member and member != current_actor().party_id and news not in heard:
            if one.subject_key:
                heard.add((member, one.subject_key, one.text))
            copies.append(
                Notice(
                    recipient_id=member,
                    client_id=one.recipient_id,
                    subject_type=one.subject_type,
                    subject_key=one.subject_key,
                    text=one.text,
                    cause=one.cause and f"{one.cause} for {one.recipient_id}",
                )
            )
    return copies


def _members(notices: list[Notice]) -> dict[int, int | None]:
    """By recipient."""
    known = {one.recipient_id: one.recipient.member_id for one in notices if Notice.recipient.is_cached(one)}
    if others := {one.recipient_id for one in notices} - known.keys():
        clients = Participant.objects.filter(member__isnull=False)
        asked = clients.filter(pk__in=others) if len(others) <= 1000 else clients
        known.update(asked.values_list("pk", "member"))
    return known
