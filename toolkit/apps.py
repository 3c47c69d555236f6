from django.apps import AppConfig
from django.utils.functional import Promise
from django.utils.translation import gettext

from rulebook.text import set_translator, wording_of
from toolkit.wording import as_phrase


class ToolkitConfig(AppConfig):
    name = "toolkit"

    def ready(self) -> None:
        set_translator(gettext)
        wording_of.register(Promise, as_phrase)
