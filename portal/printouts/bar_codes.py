"""Code 128, which every laser and camera scanner reads."""

import re

from barcode.codex import Code128
from django.utils.html import format_html
from django.utils.safestring import SafeString

QUIET_MODULES = 10


def bar_code(text: str, module_mm: float) -> SafeString:
    """The library's own SVG uses inline styles, which the pages' security policy forbids."""
    (modules,) = Code128(text).build()
    bars = "".join(
        f"M{QUIET_MODULES + bar.start()} 0h{len(bar[0])}v1h-{len(bar[0])}z"
        for bar in re.finditer("1+", modules)
    )
    width = len(modules) + 2 * QUIET_MODULES
    return format_html(
        '<svg class="bars" role="img" aria-label="{}" width="{}mm" viewBox="0 0 {} 1" '
        'preserveAspectRatio="none"><path d="{}"/></svg>',
        text,
        f"{width * module_mm:.2f}",
        width,
        bars,
    )
