"""What stays the same however a text is typed."""

import unicodedata
from functools import lru_cache


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())
