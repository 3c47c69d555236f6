"""A made-up seal: a red ring around the word DEMO."""

from io import BytesIO

from django.core.files.base import ContentFile
from PIL import Image, ImageDraw

RED = (208, 32, 32)


def seal_image(side: int = 240) -> ContentFile[bytes]:
    image = Image.new("RGBA", (side, side))
    pen = ImageDraw.Draw(image)
    pen.ellipse((0, 0, side - 1, side - 1), outline=RED, width=side // 25)
    pen.text((side / 2, side * 0.42), "DEMO", RED, anchor="mm", font_size=side / 4)
    image.save(written := BytesIO(), "PNG")
    return ContentFile(written.getvalue(), "示例印章.png")
