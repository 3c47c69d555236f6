"""Setting the warrants of goods that are not in tanks against what has left of them."""

from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from django.db.models import Sum

from receipts.outbound.ending import cancel, end, note_loaded
from receipts.outbound.models import LoadLine, Outbound, OutboundLine
from receipts.outbound.scale import ZERO, by_warrant, goes_by_the_bar
from receipts.outbound.weighing import Weighed
from receipts.warrants.models import Warrant
from rulebook.errors import Problem, refuse_if_any
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.bulk import insert_rows
from toolkit.forms.selection import name_some

PROBLEMS_SHOWN = 10


def reckon(
    actor: Actor, outbound: Outbound, held: Sequence[Warrant], touched: Collection[Warrant]
) -> Phrase | None:
    """Judge the warrants whose lines have changed, and cancel those that are all gone. Returns any warning.

    One that is already cancelled is judged again, since its weight is settled only as the outbound ends.
    """
    book, locked = outbound.book, {warrant.pk: warrant for warrant in held}
    lines = by_warrant(_lines_of(outbound, touched))
    judged = [Weighed(book, locked.get(one.pk, one), lines.get(one.pk, [])) for one in touched]
    gone = {one.warrant: sum((line.weight for line in one.lines), ZERO) for one in judged}
    whole = [one for one in judged if gone[one.warrant] >= one.warrant.weight]
    begun = [one for one in judged if gone[one.warrant] < one.warrant.weight]
    # A bar is judged by itself. Any other load may yet be made up for by the next.
    doubtful = [one for one in begun if one.beyond_the_scale_difference and not one.may_differ]
    if goes_by_the_bar(book) and not outbound.leeway:
        refuse_if_any(problem for one in doubtful for problem in one.beyond_the_scale_difference)
    _confirm(outbound, whole)
    note_loaded(actor, outbound, {one.warrant: gone[one.warrant] for one in begun})
    finished = [one.warrant for one in whole if one.warrant.pk in locked]
    cancel(actor, outbound, finished)
    if len(finished) == len(held):
        end(actor, outbound)
    if not doubtful:
        return None
    return Phrase(
        "%(warrants)s: the scale and the books already differ by more than a whole warrant may. "
        "Check the weights before the last piece is loaded.",
        warrants=name_some([one.warrant for one in doubtful]),
    )


def _lines_of(outbound: Outbound, warrants: Collection[Warrant]) -> Iterator[LoadLine]:
    loads = {load.pk: load for load in outbound.loads_gone}
    for line in LoadLine.objects.filter(warrant__in=warrants).select_related("piece").order_by("pk"):
        line.load = loads[line.load_id]
        yield line


def _confirm(outbound: Outbound, whole: Sequence[Weighed]) -> None:
    """Write these warrants' lines of the confirmation, or refuse what the leeway does not cover."""
    if not whole:
        return
    outbound.lines.filter(warrant__in=[one.warrant for one in whole]).delete()
    leeway = outbound.leeway or ZERO
    if leeway:
        leeway -= outbound.lines.aggregate(used=Sum("excused"))["used"] or ZERO
    problems: list[Problem] = []
    lines = []
    for one in whole:
        found, excused = list(one.problems()), None
        if found and leeway and abs(one.gap) <= leeway:
            found, excused = [], abs(one.gap)
            leeway -= excused
        problems += found
        lines.append(
            OutboundLine(
                outbound=outbound,
                warrant=one.warrant,
                left_on=max(line.load.day for line in one.lines),
                pieces=len({line.taken_from_id or line.piece_id for line in one.lines} - {None}),
                scale_weight=one.scale,
                measured=one.measured(excused=excused is not None),
                excused=excused,
            )
        )
    refuse_if_any(islice(problems, PROBLEMS_SHOWN))
    insert_rows(lines)
