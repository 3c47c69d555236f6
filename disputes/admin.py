"""Where exchange staff work on disputes: the queue, and the case page."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from disputes.objections.models import Objection
from disputes.queue import Urgency, by_urgency
from disputes.rulings.effects import preview
from disputes.rulings.services import proposal_of
from rulebook.errors import Refusal
from toolkit.web.admin import ResourceAdmin
from toolkit.web.display import as_html
from toolkit.web.pages import actor_of, detail_context
from toolkit.web.resources import RESOURCES


@admin.register(Objection)
class ObjectionAdmin(ResourceAdmin):
    record_template = "admin/dispute.html"

    def get_queryset(self, request: HttpRequest) -> Any:
        return by_urgency(super().get_queryset(request), actor_of(request).day)

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        number, *others = super().get_list_display(request)
        omitted = ("product", "subject_key")
        return [number, "urgency", *(column for column in others if column.__name__ not in omitted)]

    @admin.display(description=_("Urgency"), ordering="urgency")
    def urgency(self, case: Any) -> str:
        return str(Urgency(case.urgency).label)

    def record_context(self, request: HttpRequest, record: Any) -> dict[str, Any]:
        """Adds the ruling that awaits approval, and the record in dispute with its working."""
        actor, context = actor_of(request), super().record_context(request, record)
        if record.kind in Objection.ABOUT_BLAME:
            pickup = record.subject
            context["grids"] += detail_context(RESOURCES[type(pickup)], actor, pickup)["grids"]
        if proposal := proposal_of(record):
            context["proposal"] = proposal
            try:
                changes = preview(actor, record, proposal)
                context["changes"] = as_html(changes) if changes.rows else _("No charge changes today.")
            except Refusal as refusal:
                context["changes"] = str(refusal)
        return context
