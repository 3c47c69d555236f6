"""What waits for a user, with alike tasks grouped so that hundreds of one kind do not hide the rest."""

from dataclasses import dataclass
from urllib.parse import urlencode

from django.db.models import Count, F, Q, QuerySet, TextField, Window
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, RowNumber
from django.urls import reverse

from exchange.deadlines.models import Deadline
from exchange.participants.access import on_behalf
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

    @property
    def more_url(self) -> str:
        return f"{reverse('worklist')}?{urlencode({'like': self.task.label.template})}"


def tasks_of(actor: Actor, like: str = "") -> QuerySet[Deadline]:
    tasks = Deadline.objects.filter(on_behalf(actor, "party")).select_related("party")
    return (tasks.alias(kind=KIND).filter(kind=like) if like else tasks).order_by(*SOONEST_FIRST)


def first_of_each_kind(actor: Actor) -> list[Row]:
    first_few = (
        tasks_of(actor)
        .annotate(
            place=Window(RowNumber(), partition_by=KIND, order_by=SOONEST_FIRST),
            alike=Window(Count("pk"), partition_by=KIND),
        )
        .filter(place__lte=SHOWN_OF_A_KIND)
    )
    return [Row(task, task.alike - task.place if task.place == SHOWN_OF_A_KIND else 0) for task in first_few]


def counts(actor: Actor) -> dict[str, int]:
    return tasks_of(actor).aggregate(
        total=Count("pk"),
        overdue=Count("pk", filter=Q(due__lt=actor.day)),
        today=Count("pk", filter=Q(due=actor.day)),
    )
