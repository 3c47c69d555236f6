"""Reading what a scanner types: a label a line, with no header. A stack card names their slot."""

import re
from collections import defaultdict
from collections.abc import Iterator

from django.db.models import QuerySet

from receipts.counts.sheets import Counted, row_problems
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.forms.fields import half_width
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import key_in_code
from warehouses.pieces.stacks import is_stack_code, slot_code, warrant_code

WORD = re.compile(r"[^\s,;]+")


def _is_code(word: str) -> bool:
    return bool(key_in_code(word)) or is_stack_code(word)


def is_scanned(text: str, here: QuerySet[Piece]) -> bool:
    """Whether it starts with a code or a piece's number, where a sheet has its header."""
    first = half_width(text).partition("\n")[0].strip()
    return any(map(_is_code, WORD.findall(first)[:1])) or here.filter(number=first).exists()


def read_scans(text: str, here: QuerySet[Piece], *, field: str) -> list[Counted]:
    scans = list(_scans(text, field))
    cards = _slots_by_card(here) if any(is_stack_code(name) for _row, name in scans) else {}
    rows, slot = [], ""
    for (row, name), (_next_row, following) in zip(scans, [*scans[1:], (0, "")], strict=True):
        if not is_stack_code(name):
            rows.append(Counted(row, name, slot, None, "", ""))
        elif len(slots := cards.get(name.upper(), set())) != 1:
            message = Phrase("Stack card %(code)s does not stand for one slot of these goods.", code=name)
            raise Refusal(message, field=field, row=row)
        elif not following or is_stack_code(following):
            message = Phrase("A stack card only names the slot. Scan the labels of its pieces after it.")
            raise Refusal(message, field=field, row=row)
        else:
            [slot] = slots
    refuse_if_any(row_problems(rows, field))
    return rows


def _scans(text: str, field: str) -> Iterator[tuple[int, str]]:
    """Codes may share a line. A number has a line to itself, since it may hold a space."""
    for row, line in enumerate(half_width(text).splitlines(), 1):
        words = WORD.findall(line)
        if all(map(_is_code, words)):
            yield from ((row, word) for word in words)
        elif any(map(_is_code, words)):
            message = Phrase("Rows that give a slot or a weight need a header above them.")
            raise Refusal(message, field=field, row=row)
        else:
            yield row, line.strip()


def _slots_by_card(here: QuerySet[Piece]) -> dict[str, set[str]]:
    cards = defaultdict(set)
    for facility, slot, warrant in here.values_list("facility", "slot", "warrants__warrant").distinct():
        cards[slot_code(facility, slot)].add(slot)
        if warrant:
            cards[warrant_code(warrant)].add(slot)
    return cards
