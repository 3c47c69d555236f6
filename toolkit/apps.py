from django.apps import AppConfig
from django.utils.translation import gettext

from rulebook.text import set_translator


class ToolkitConfig(AppConfig):
    name = "toolkit"

    def ready(self) -> None:
        set_translator(gettext)
