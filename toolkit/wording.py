"""Between Django's lazy translations and phrases that can be stored."""

from django.utils import translation
from django_stubs_ext import StrOrPromise

from rulebook.text import Phrase

Text = StrOrPromise | Phrase


def as_phrase(text: Text) -> Phrase:
    if isinstance(text, Phrase):
        return text
    with translation.override(None):
        return Phrase(str(text).replace("%", "%%"))
