"""A seal's image is shown to others, so the upload itself is never kept: only its pixels, in a new PNG."""

import struct
import zlib
from collections.abc import Iterator
from math import ceil

from rulebook.errors import Refusal
from rulebook.text import Phrase

SIGNATURE = b"\x89PNG\r\n\x1a\n"
LEAST_PIXELS, MOST_PIXELS = 100, 1200
PALETTE = 3
# By colour type: the samples in a pixel, and the bits that a sample may have.
COLOURS = {
    0: (1, (1, 2, 4, 8, 16)),
    2: (3, (8, 16)),
    PALETTE: (1, (1, 2, 4, 8)),
    4: (2, (8, 16)),
    6: (4, (8, 16)),
}
# For each pass over the image: its first column and row, and its steps across and down.
PASSES = {
    0: ((0, 0, 1, 1),),
    1: ((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)),
}
LAST_FILTER = 4


def cleaned(content: bytes) -> bytes:
    """The same picture with no text, metadata, animation or trailing bytes."""
    try:
        return _rewritten(content)
    except (ValueError, KeyError, struct.error, zlib.error):
        raise Refusal(Phrase("This is not a sound PNG image."), field="image") from None


def as_png(header: bytes, lines: bytes, colours: tuple[tuple[bytes, bytes], ...] = ()) -> bytes:
    chunks = ((b"IHDR", header), *colours, (b"IDAT", zlib.compress(lines)), (b"IEND", b""))
    return SIGNATURE + b"".join(
        struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        for kind, data in chunks
    )


def _rewritten(content: bytes) -> bytes:
    chunks = list(_chunks(content))
    named = dict(chunks)
    width, height, bits, colour, *methods, interlace = struct.unpack(">IIBBBBB", named[b"IHDR"])
    samples, depths = COLOURS[colour]
    _require(bits in depths and not any(methods))
    if not all(LEAST_PIXELS <= side <= MOST_PIXELS for side in (width, height)):
        message = Phrase(
            "The image is %(width)s × %(height)s pixels. Each side must have from %(least)s to %(most)s.",
            width=width,
            height=height,
            least=LEAST_PIXELS,
            most=MOST_PIXELS,
        )
        raise Refusal(message, field="image")
    lengths = [
        1 + ceil(len(range(left, width, across)) * samples * bits / 8)
        for left, top, across, down in PASSES[interlace]
        for _line in range(top, height, down)
    ]
    packed = b"".join(data for kind, data in chunks if kind == b"IDAT")
    return as_png(named[b"IHDR"], _lines(packed, lengths), _colours(named, colour))


def _chunks(content: bytes) -> Iterator[tuple[bytes, bytes]]:
    _require(content.startswith(SIGNATURE))
    start, kind = len(SIGNATURE), b""
    while kind != b"IEND":
        length, kind = struct.unpack_from(">I4s", content, start)
        data = content[start + 8 : start + 8 + length]
        _require(struct.unpack_from(">I", content, start + 8 + length) == (zlib.crc32(kind + data),))
        yield kind, data
        start += length + 12


def _lines(packed: bytes, lengths: list[int]) -> bytes:
    """Unpacks no more than the header promises, however much there is."""
    lines, start = zlib.decompressobj().decompress(packed, sum(lengths) + 1), 0
    _require(len(lines) == sum(lengths))
    for length in lengths:
        _require(lines[start] <= LAST_FILTER)
        start += length
    return lines


def _colours(named: dict[bytes, bytes], colour: int) -> tuple[tuple[bytes, bytes], ...]:
    """The palette, and which colours are transparent."""
    palette, clear = named[b"PLTE"] if colour == PALETTE else b"", named.get(b"tRNS", b"")
    if colour == PALETTE:
        _require(len(palette) in range(3, 769, 3) and len(clear) <= len(palette) // 3)
    else:
        _require(len(clear) in (0, {0: 2, 2: 6}.get(colour)))
    return tuple((kind, data) for kind, data in ((b"PLTE", palette), (b"tRNS", clear)) if data)


def _require(is_sound: bool) -> None:
    if not is_sound:
        raise ValueError
