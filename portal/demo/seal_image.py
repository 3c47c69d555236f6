"""A made-up seal: a red ring around the word DEMO."""

import struct
from math import hypot

from django.core.files.base import ContentFile

from warehouses.keeper_seals.images import PALETTE, as_png

WORD = (
    "##  ### # # ###",
    "# # #   ### # #",
    "# # ##  ### # #",
    "# # #   # # # #",
    "##  ### # # ###",
)
WHITE_AND_RED = bytes((255, 255, 255, 208, 32, 32))


def seal_image(side: int = 240) -> ContentFile[bytes]:
    lines = b"".join(
        bytes([0, *(_is_inked(x / side - 0.5, y / side - 0.5) for x in range(side))]) for y in range(side)
    )
    header = struct.pack(">IIBBBBB", side, side, 8, PALETTE, 0, 0, 0)
    return ContentFile(as_png(header, lines, ((b"PLTE", WHITE_AND_RED), (b"tRNS", b"\0"))), "示例印章.png")


def _is_inked(x: float, y: float) -> bool:
    row, column = int(y * 24 // 1) + 4, int((x * 24 + 7.5) // 1)
    is_letter = 0 <= row < len(WORD) and 0 <= column < len(WORD[0]) and WORD[row][column] == "#"
    return is_letter or 0.45 < hypot(x, y) < 0.49
