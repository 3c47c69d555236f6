from collections.abc import Callable
from importlib import import_module
from pkgutil import iter_modules

from portal.demo.cast import Cast
from portal.demo.stories.script import Script


def all_stories() -> list[Callable[[Cast], Script]]:
    """What each module of this package lists as its `STORIES`."""
    modules = (import_module(module.name) for module in iter_modules(__path__, f"{__name__}."))
    return [story for module in modules for story in getattr(module, "STORIES", ())]
