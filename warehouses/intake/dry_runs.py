"""What a dry run says of a packing list, since it leaves no preview to open."""

from itertools import islice

from django.db.models import Sum

from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.files import MAX_PROBLEMS
from toolkit.files.places import ranges
from toolkit.wording import joined
from warehouses.intake.models import Arrival, Finding, ListedRow

PROBLEMS_SHOWN = 8


def list_as_checked(reply: Reply) -> Phrase:
    assert isinstance(reply.subject, Arrival)
    numbers = [one["number"] for one in reply.data.get("arrivals", ())] or [reply.subject.number]
    rows = ListedRow.objects.filter(arrival__number__in=numbers)
    problems = Finding.objects.filter(arrival__number__in=numbers).exclude(kind=Finding.Kind.NOTE)
    summary = Phrase(
        "Arrivals: %(arrivals)s. Pieces: %(pieces)s, weighing %(weight)s %(unit)s. Problems: %(problems)s.",
        arrivals=len(numbers),
        pieces=rows.count(),
        weight=rows.aggregate(all=Sum("weight"))["all"] or 0,
        unit=reply.subject.unit,
        problems=problems.count(),
    )
    rows_with: dict[Phrase, list[int]] = {}
    for one in problems.order_by("pk")[:MAX_PROBLEMS]:
        rows_with.setdefault(one.message, []).extend(filter(None, [one.row]))
    first = [
        Phrase("Row %(row)s: %(message)s", row=ranges(numbers), message=message) if numbers else message
        for message, numbers in islice(rows_with.items(), PROBLEMS_SHOWN)
    ]
    return joined([summary, *first])
