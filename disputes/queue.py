"""The open disputes, most urgent first."""

from datetime import date

from django.db import models
from django.db.models import Case, Exists, OuterRef, Q, QuerySet, When
from django.utils.translation import gettext_lazy as _

from disputes.objections.models import Objection
from exchange.deadlines.models import Deadline
from exchange.participants.access import Role
from receipts.warrants.models import Warrant


class Urgency(models.IntegerChoices):
    APPROVAL = 1, _("Needs a second person")
    OVERDUE = 2, _("Reply overdue")
    LOCKED = 3, _("Warrants are locked")
    READY = 4, _("Answered: ready to decide")
    UNANSWERED = 5, _("No answer yet")
    ASKED = 6, _("Waiting for evidence")
    ELSEWHERE = 7, _("With the parties")
    CLOSED = 8, _("Closed")


def by_urgency(cases: QuerySet[Objection], today: date) -> QuerySet[Objection]:
    """Annotated with `urgency`. Among equals, the oldest comes first."""
    missed = Deadline.objects.filter(subject_key=OuterRef("number"), due__lt=today)
    with_the_parties = ~Q(decider__role=Role.EXCHANGE)
    urgency = Case(
        When(~Q(state__in=Objection.OPEN), then=Urgency.CLOSED.value),
        When(state=Objection.State.PROPOSED, then=Urgency.APPROVAL.value),
        When(with_the_parties & Exists(missed), then=Urgency.OVERDUE.value),
        When(with_the_parties, then=Urgency.ELSEWHERE.value),
        When(reply_by__lt=today, then=Urgency.OVERDUE.value),
        When(asked__isnull=False, then=Urgency.ASKED.value),
        When(Exists(Warrant.objects.filter(claim_key=OuterRef("number"))), then=Urgency.LOCKED.value),
        When(answer="", then=Urgency.UNANSWERED.value),
        default=Urgency.READY.value,
    )
    return cases.annotate(urgency=urgency).order_by("urgency", "opened_on", "pk")
