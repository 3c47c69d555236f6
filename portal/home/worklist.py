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
class Group:
    tasks: list[Deadline]
    more: int = 0

    @property
    def url(self) -> str:
        return f"{reverse('worklist')}?{urlencode({'like': self.tasks[0].label.template})}"


def tasks_of(actor: Actor, like: str = "") -> QuerySet[Deadline]:
    tasks = Deadline.objects.filter(on_behalf(actor, "party")).select_related("party")
    return (tasks.alias(kind=KIND).filter(kind=like) if like else tasks).order_by(*SOONEST_FIRST)


def grouped(actor: Actor) -> list[Group]:
    """The first few of each kind. The kind with the nearest deadline comes first."""
    first_few = (
        tasks_of(actor)
        .annotate(
            place=Window(RowNumber(), partition_by=KIND, order_by=SOONEST_FIRST),
            alike=Window(Count("pk"), partition_by=KIND),
        )
        .filter(place__lte=SHOWN_OF_A_KIND)
    )
    groups: dict[str, Group] = {}
    for task in first_few:
        group = groups.setdefault(task.label.template, Group([], max(task.alike - SHOWN_OF_A_KIND, 0)))
        group.tasks.append(task)
    return list(groups.values())


def counts(actor: Actor) -> dict[str, int]:
    return tasks_of(actor).aggregate(
        total=Count("pk"),
        overdue=Count("pk", filter=Q(due__lt=actor.day)),
        today=Count("pk", filter=Q(due=actor.day)),
    )
