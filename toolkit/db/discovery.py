from importlib import import_module
from importlib.util import find_spec
from pkgutil import iter_modules


def load_models(app: str | None) -> None:
    """An app's models live with their processes, in `app/process/models.py`."""
    assert app
    for process in iter_modules(import_module(app).__path__, f"{app}."):
        if process.ispkg and find_spec(f"{process.name}.models"):
            import_module(f"{process.name}.models")
