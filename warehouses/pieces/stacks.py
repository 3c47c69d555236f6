"""The codes on stack cards, each of which stands for all the pieces of a slot or of a warrant."""

import re
from hashlib import sha256

from django.db.models import Q

from toolkit.db.records import NOTHING
from toolkit.forms.fields import half_width
from warehouses.pieces.models import Piece

SLOT_PREFIX, WARRANT_PREFIX = "HW", "DK"
SLOT_DIGITS = 10
SLOT_CODE = re.compile(rf"{SLOT_PREFIX}([0-9]{{4,9}})([0-9]{{{SLOT_DIGITS}}})", re.IGNORECASE)
WARRANT_CODE = re.compile(rf"{WARRANT_PREFIX}([0-9]{{7,15}})", re.IGNORECASE)


def slot_code(facility_id: int, slot: str) -> str:
    """A slot's name may be Chinese, which no bar code holds, so the code has a digest of it."""
    digest = int(sha256(slot.encode()).hexdigest(), 16) % 10**SLOT_DIGITS
    return f"{SLOT_PREFIX}{facility_id:04d}{digest:0{SLOT_DIGITS}d}"


def warrant_code(warrant_id: int) -> str:
    return f"{WARRANT_PREFIX}{warrant_id:07d}"


def is_stack_code(text: str) -> bool:
    return any(pattern.fullmatch(half_width(text)) for pattern in (SLOT_CODE, WARRANT_CODE))


def in_stack(code: str) -> Q:
    """The pieces that lie there today, which need not be those that did when the card was printed."""
    code = half_width(code).upper()
    if match := WARRANT_CODE.fullmatch(code):
        bound = Piece.objects.filter(Q(warrants__warrant=int(match[1]), warrants__bound=True))
        return Q(pk__in=bound.values("pk"), in_stock=True)
    if match := SLOT_CODE.fullmatch(code):
        here = Q(facility=int(match[1]), in_stock=True)
        slots = Piece.objects.filter(here).values_list("slot", flat=True).distinct()
        return here & Q(slot__in=[slot for slot in slots if slot_code(int(match[1]), slot) == code])
    return NOTHING
