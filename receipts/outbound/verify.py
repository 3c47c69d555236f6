from collections.abc import Iterator

from django.db.models import F, Q, Sum

from receipts.outbound.models import LoadLine, Outbound, OutboundLoad
from receipts.warrants.models import State, Warrant
from rulebook.text import Phrase
from toolkit.actions.hooks import verifier


@verifier
def loads_match_their_lines() -> Iterator[Phrase]:
    wrong = LoadLine.objects.filter(Q(piece__in_stock=True) | Q(load__state=OutboundLoad.State.VOID))
    listed = OutboundLoad.objects.values("number", "weight").annotate(total=Sum("lines__weight"))
    uneven = listed.filter(Q(total__lt=F("weight")) | Q(total__gt=F("weight")))
    for number in {*wrong.values_list("load__number", flat=True), *(row["number"] for row in uneven)}:
        yield Phrase("The goods of load %(load)s do not stand as it says.", load=number)


@verifier
def warrants_match_their_loads() -> Iterator[Phrase]:
    gone = LoadLine.objects.values_list(
        *(f"warrant__{name}" for name in ("number", "state", "weight", "loaded"))
    )
    listed = set()
    for number, state, weight, loaded, total in gone.annotate(total=Sum("weight")).order_by():
        listed.add(number)
        if total != (weight if state == State.CANCELLED else loaded):
            yield _mismatch(number)
    in_tanks = set()
    for outbound in Outbound.objects.filter(state__in=Outbound.HOLDING):
        if outbound.book.liquid and (held := list(outbound.held.order_by("pk"))):
            in_tanks.add(outbound.number)
            drawn = outbound.weight_gone - outbound.quantity + sum(one.quantity for one in held)
            if sum(one.loaded for one in held) != min(max(drawn, 0), held[-1].quantity):
                yield _mismatch(held[0].number)
    begun = Warrant.objects.exclude(loaded=0).exclude(claim_key__in=in_tanks)
    yield from (_mismatch(warrant.number) for warrant in begun if warrant.number not in listed)


def _mismatch(number: str) -> Phrase:
    return Phrase("Warrant %(warrant)s does not stand as its loads say.", warrant=number)
