from importlib import import_module
from pkgutil import iter_modules, walk_packages

from django.apps import AppConfig
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.utils.translation import gettext_lazy as _

from rulebook.catalog import use_added_versions
from rulebook.loading import RuleDataError

LOADED_ON_DEMAND = (
    "portal.demo",
    "portal.language",
    "portal.management",
    "portal.migrations",
    "portal.standalone",
)


def _load_all(package: str) -> None:
    for module in walk_packages(import_module(package).__path__, f"{package}."):
        if ".migrations" not in module.name:
            import_module(module.name)


class PortalConfig(AppConfig):
    name = "portal"
    verbose_name = _("Portal")

    def ready(self) -> None:
        """Load every module of the apps, so that all their actions, pages and nightly steps are declared."""
        try:
            use_added_versions(settings.RULES_FOLDER)
        except RuleDataError as error:
            raise ImproperlyConfigured(str(error)) from None
        for name in settings.BUSINESS_APPS:
            _load_all(name)
        for part in iter_modules([self.path], "portal."):
            if part.ispkg and part.name not in LOADED_ON_DEMAND:
                _load_all(part.name)
        import_module("portal.language.switch")
        import_module("portal.demo.time_travel")
        import_module("portal.admin_site").register_resources()
