"""A table that is laid out in blocks side by side, to fill the page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from toolkit.files.limits import MAX_BLOCKS
from toolkit.files.meanings import Meanings, match


@dataclass(frozen=True)
class Block:
    """`positions` holds the cells that name each column. Those outside `own` all blocks share."""

    positions: dict[str, list[int]]
    own: range


def side_by_side(
    words: Sequence[str], claims: Sequence[Mapping[str, int]], meanings: Meanings
) -> list[Block]:
    """Empty unless the columns repeat in order. Both sequences go by position, without any numbering."""
    keys = [min(ranks, key=ranks.__getitem__) if ranks else "" for ranks in claims]
    starts = _starts(words, keys, meanings)
    if not starts:
        return []
    in_first = set(keys[: starts[1]])
    last = max(position for position, key in enumerate(keys) if key and key in in_first)
    shared = [
        position
        for position, key in enumerate(keys)
        if key
        and not starts[0] <= position <= last
        and not (meanings.by_key[key].is_numeric or meanings.by_key[key].identifies)
    ]
    ends = [0, *starts[1:], len(words)]
    return [
        Block(match((position, claims[position]) for position in {*own, *shared}), own)
        for own in (range(first, after) for first, after in pairwise(ends))
    ]


def _starts(words: Sequence[str], keys: Sequence[str], meanings: Meanings) -> list[int]:
    by_word, by_key = _grouped(words), _grouped(keys)
    anchors = (
        positions
        for positions in by_word.values()
        if 1 < len(positions) <= MAX_BLOCKS
        and (column := meanings.by_key.get(keys[positions[0]]))
        and column.is_anchor
    )
    if not (anchor := next(anchors, None)):
        return []
    mirrored = [positions for positions in by_key.values() if len(positions) == len(anchor)]
    if len(mirrored) < min(2, len(by_key)) or not _in_order([anchor, *mirrored]):
        return []
    mirrored.append(anchor)
    # A serial number in front of each block is that block's.
    mirrored += [
        positions
        for positions in by_word.values()
        if len(positions) == len(anchor) and _in_order([positions, *mirrored])
    ]
    return [min(block) for block in zip(*mirrored, strict=True)]


def _grouped(texts: Sequence[str]) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    for position, text in enumerate(texts):
        if text:
            groups.setdefault(text, []).append(position)
    return groups


def _in_order(repeated: Sequence[Sequence[int]]) -> bool:
    return all(max(one) < min(following) for one, following in pairwise(zip(*repeated, strict=True)))
