from importlib import import_module
from pkgutil import walk_packages

from django.apps import AppConfig
from django.conf import settings
from django.utils.translation import gettext_lazy as _


class PortalConfig(AppConfig):
    name = "portal"
    verbose_name = _("Portal")

    def ready(self) -> None:
        """Load every module of the apps, so that all their actions, pages and nightly steps are declared."""
        for name in [*settings.BUSINESS_APPS, "portal.dayend"]:
            for module in walk_packages(import_module(name).__path__, f"{name}."):
                if ".migrations" not in module.name:
                    import_module(module.name)
        import_module("portal.demo.time_travel")
        import_module("portal.admin_site").register_resources()
