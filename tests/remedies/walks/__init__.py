"""Stories that between them bring every process into each of its open states."""

from importlib import import_module
from pkgutil import iter_modules

WALKS = {}


def walk(*models):
    """The story is given the `world`, and must reach all open states of these models."""

    def register(story):
        WALKS[story.__name__] = (story, models)
        return story

    return register


for module in iter_modules(__path__):
    import_module(f"{__name__}.{module.name}")
