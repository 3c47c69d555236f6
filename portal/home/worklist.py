"""What waits for a user, with alike tasks grouped so that hundreds of one kind do not hide the rest."""

from dataclasses import dataclass
from urllib.parse import urlencode

from django.db.models import Count, F, Q, QuerySet, TextField, Window
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, RowNumber
from django.urls import reverse

from exchange.deadlines.models import Deadline
from exchange.participants.access import is_exchange
from exchange.participants.conflicts import left_to_the_exchange, to_be_done_by
from toolkit.actors import Actor

SHOWN_OF_A_KIND = 3
KIND = Cast(KT("label__text"), TextField())
"""A task's wording without its values."""
SOONEST_FIRST = (F("due").asc(nulls_last=True), F("pk").asc())


@dataclass(frozen=True)
class Row:
    task: Deadline
    more: int = 0
    """How many more of its kind are left out after it."""
    listed_at: str = "worklist"

    @property
    def more_url(self) -> str:
        return f"{reverse(self.listed_at)}?{urlencode({'like': self.task.label.template})}"


def tasks_of(actor: Actor, like: str = "") -> QuerySet[Deadline]:
    tasks = Deadline.objects.filter(to_be_done_by(actor)).select_related("party")
    return of_kind(tasks, like).order_by(*SOONEST_FIRST)


def overdue_at_others(actor: Actor) -> QuerySet[Deadline]:
    """Where the exchange may have to step in: a last day has passed, or nobody can act for the party."""
    if not is_exchange(actor):
        return Deadline.objects.none()
    stuck = Deadline.objects.filter(Q(due__lt=actor.day) | left_to_the_exchange())
    return stuck.exclude(party=actor.party_id).select_related("party").order_by(*SOONEST_FIRST)


def of_kind(tasks: QuerySet[Deadline], like: str) -> QuerySet[Deadline]:
    return tasks.alias(kind=KIND).filter(kind=like) if like else tasks


def first_of_each_kind(actor: Actor, *, others: bool = False) -> list[Row]:
    first_few = (
        (overdue_at_others(actor) if others else tasks_of(actor))
        .annotate(
            place=Window(RowNumber(), partition_by=KIND, order_by=SOONEST_FIRST),
            alike=Window(Count("pk"), partition_by=KIND),
        )
        .filter(place__lte=SHOWN_OF_A_KIND)
    )
    page = "overdue" if others else "worklist"
    return [Row(one, one.alike - one.place if one.place == SHOWN_OF_A_KIND else 0, page) for one in first_few]


def counts(actor: Actor) -> dict[str, int]:
    return tasks_of(actor).aggregate(
        total=Count("pk"),
        overdue=Count("pk", filter=Q(due__lt=actor.day)),
        today=Count("pk", filter=Q(due=actor.day)),
    )
