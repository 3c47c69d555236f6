"""Between Django's lazy translations and phrases that can be stored."""

from collections.abc import Sequence
from functools import reduce

from django.utils import translation
from django_stubs_ext import StrOrPromise

from rulebook.text import Phrase

Text = StrOrPromise | Phrase


def as_phrase(text: Text) -> Phrase:
    if isinstance(text, Phrase):
        return text
    with translation.override(None):
        return Phrase(str(text).replace("%", "%%"))


def joined(sentences: Sequence[Phrase]) -> Phrase:
    return reduce(lambda first, then: Phrase("%(first)s %(then)s", first=first, then=then), sentences)
