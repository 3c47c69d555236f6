"""Phrases in the installation's language, without Django."""

from gettext import GNUTranslations, NullTranslations

from portal.language.choice import installation_language
from portal.language.packages import PACKAGES, ROOT, catalogue_path
from rulebook.text import set_translator


def use_installation_language() -> None:
    translations = NullTranslations()
    if installation_language() != "en":
        for package in PACKAGES:
            with catalogue_path(ROOT, package).with_suffix(".mo").open("rb") as compiled:
                translations.add_fallback(GNUTranslations(compiled))
    set_translator(translations.gettext)
