from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _

from exchange.notices.models import Notice
from exchange.participants.access import ANY_USER
from toolkit.actions.process import Process
from toolkit.actors import Actor
from toolkit.db.records import Record, about
from toolkit.wording import Text, as_phrase

notices = Process(Notice)


def notice(recipient_id: int, subject: Record | None, text: Text, *, once: str = "") -> Notice:
    """An unsent notice. With `once`, it is sent a single time for that word and subject."""
    tie = about(subject) if subject else {}
    cause = " ".join([*tie.values(), once]) if once else None
    return Notice(**tie, recipient_id=recipient_id, text=as_phrase(text), cause=cause)


def send(unsent: Iterable[Notice]) -> None:
    Notice.objects.bulk_create(unsent, ignore_conflicts=True, batch_size=1000)


def notify(
    recipient_ids: Iterable[int | None], subject: Record | None, text: Text, *, once: str = ""
) -> None:
    send(
        notice(recipient, subject, text, once=once) for recipient in dict.fromkeys(recipient_ids) if recipient
    )


@notices.start(_("Mark all as read"), name="read", done=_("Marked as read"), by=ANY_USER)
def mark_read(actor: Actor) -> None:
    Notice.objects.filter(recipient=actor.party_id, read=False).update(read=True)
