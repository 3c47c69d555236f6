from django.contrib import admin
from django.contrib.auth.models import Group
from django.utils.translation import gettext_lazy as _

from toolkit.web.admin import ResourceAdmin
from toolkit.web.resources import RESOURCES


def register_resources() -> None:
    """Every resource that has no admin of its own gets the plain one."""
    admin.site.site_header = admin.site.site_title = _("Cangdan admin")
    admin.site.index_title = _("For exchange staff")
    admin.site.index_template = "admin/home.html"
    admin.autodiscover()
    admin.site.unregister(Group)
    for model in RESOURCES:
        if not admin.site.is_registered(model):
            admin.site.register(model, ResourceAdmin)
