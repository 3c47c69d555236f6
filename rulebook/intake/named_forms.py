"""Where a rulebook names the forms in which a product can be delivered: refusing the others."""

from functools import lru_cache, reduce

from rulebook.errors import Problem
from rulebook.fields import excerpt
from rulebook.intake.sizes.text import tidied
from rulebook.intake.sizes.words import OTHER_FORMS, take_forms
from rulebook.schema import Rulebook
from rulebook.text import Phrase


def form_problems(book: Rulebook, form: str = "", elsewhere: str = "") -> list[Problem]:
    """`form` is a cell that gives only the form, and `elsewhere` the rest of the description.

    None for goods that state no form at all: somebody must then see to it.
    """
    forms = book.goods.forms
    if not forms or not (wrong := _wrong(form, elsewhere, tuple(one.key for one in forms))):
        return []
    message = Phrase(
        "Goods described as “%(form)s” make no warrant. They must come as: %(allowed)s.",
        form=excerpt(wrong),
        allowed=allowed_forms(book),
    )
    return [Problem(message, "form" if wrong == form else "size", book.cite(*forms))]


def states_form(book: Rulebook, text: str) -> bool:
    """Whether the text names exactly one of the rulebook's forms."""
    return _count_named(text, tuple(form.key for form in book.goods.forms)) == 1


@lru_cache(maxsize=4096)
def _count_named(text: str, keys: tuple[str, ...]) -> int:
    return len(take_forms(tidied(text), keys)[0])


def allowed_forms(book: Rulebook) -> Phrase:
    return reduce(
        lambda one, other: Phrase("%(first)s; %(second)s", first=one, second=other),
        (form.phrase for form in book.goods.forms),
    )


@lru_cache(maxsize=4096)
def _wrong(form: str, elsewhere: str, keys: tuple[str, ...]) -> str:
    others = tuple(key for key in OTHER_FORMS if key not in keys)
    named: set[str] = set()
    for text in (form, elsewhere):
        # The others go first, since 小板 and "cut cathodes" hold the word for a plate.
        affirmed, denied, _rest = take_forms(tidied(text), (*others, *keys))
        named |= affirmed
        is_unknown = text is form and any(map(str.isalnum, form)) and not affirmed | denied
        if affirmed - set(keys) or is_unknown or (keys[0] in denied and not named):
            return text
    return ""
