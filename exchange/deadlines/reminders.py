"""Warnings before a deadline, and word of those that were missed."""

from collections import defaultdict

from exchange.calendar.current import calendar
from exchange.deadlines.models import Deadline
from exchange.notices.models import Notice
from exchange.notices.services import notice, send
from exchange.participants.models import the_exchange
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.hooks import nightly
from toolkit.actors import Actor

MOST_NAMED = 3
"""When more than this miss one kind of task on one day, the exchange is told only how many."""


def _about(deadline: Deadline, recipient_id: int, text: Phrase, *, once: str) -> Notice:
    """A notice on the deadline's subject, without a query to fetch it."""
    unsent = notice(recipient_id, None, text, once=once)
    unsent.subject_type, unsent.subject_key = deadline.subject_type, deadline.subject_key
    return unsent


@nightly
def remind_of_deadlines(actor: Actor) -> None:
    """From the last trading day before the deadline, so that a holiday never hides the warning."""
    tomorrow = actor.day + clock.DAY
    horizon = calendar().add_trading_days(tomorrow, 1)
    near = Deadline.objects.filter(due__gte=max(tomorrow, clock.today()), due__lte=horizon)
    send(
        _about(
            deadline,
            deadline.party_id,
            Phrase("Reminder, the last day is %(day)s: %(task)s", day=deadline.due, task=deadline.label),
            once=f"near {deadline.pk} {deadline.due}",
        )
        for deadline in near
    )


@nightly
def flag_missed_deadlines(actor: Actor) -> None:
    """A deadline that is still open as its day ends goes to the one who missed it, and to the exchange."""
    by_task = defaultdict(list)
    for deadline in Deadline.objects.filter(due=actor.day).select_related("party").order_by("pk"):
        by_task[deadline.label].append(deadline)
    exchange = the_exchange().pk if by_task else 0
    for task, missed in by_task.items():
        named = len(missed) <= MOST_NAMED
        send(
            _about(
                deadline,
                recipient,
                Phrase("%(party)s missed %(day)s: %(task)s", party=deadline.party, day=actor.day, task=task),
                once=f"missed {deadline.pk} {deadline.due}",
            )
            for deadline in missed
            for recipient in {deadline.party_id, exchange if named else deadline.party_id}
        )
        if not named:
            text = Phrase(
                "%(count)s deadlines were missed on %(day)s: %(task)s",
                count=len(missed),
                day=actor.day,
                task=task,
            )
            send([notice(exchange, None, text, once=f"missed {actor.day} {task.template[:200]}")])
