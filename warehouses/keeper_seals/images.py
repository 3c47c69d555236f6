"""A seal's image is shown to others, so the upload itself is never kept: only its pixels, in a new PNG."""

from io import BytesIO

from PIL import Image, ImageOps

from rulebook.errors import Refusal
from rulebook.text import Phrase

LEAST_PIXELS, MOST_PIXELS = 100, 1200


def cleaned(content: bytes) -> bytes:
    """The same picture with no text, metadata, animation or trailing bytes."""
    try:
        # Opening reads the header alone, so nothing too large is ever unpacked.
        with Image.open(BytesIO(content), formats=("PNG", "JPEG")) as image:
            _require_size(*image.size)
            pixels = ImageOps.exif_transpose(image).convert("RGBA")
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        raise Refusal(Phrase("This is not a sound PNG or JPEG image."), field="image") from None
    pixels.info.clear()
    pixels.save(written := BytesIO(), "PNG")
    return written.getvalue()


def _require_size(width: int, height: int) -> None:
    if not all(LEAST_PIXELS <= side <= MOST_PIXELS for side in (width, height)):
        message = Phrase(
            "The image is %(width)s × %(height)s pixels. Each side must have from %(least)s to %(most)s.",
            width=width,
            height=height,
            least=LEAST_PIXELS,
            most=MOST_PIXELS,
        )
        raise Refusal(message, field="image")
