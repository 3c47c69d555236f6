"""The freezes on a warrant, for whoever may see the warrant."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from receipts.warrants.expiry import cases_named
from receipts.warrants.models import Warrant
from toolkit import clock
from toolkit.grids import Grid

COLUMNS = {
    "freeze": _("Freeze"),
    "authority": _("Ordered by"),
    "ends_on": _("Frozen through"),
    "in_force": _("In force"),
}


def orders_on(warrant: Warrant) -> list[dict[str, Any]]:
    """The one in force, then those queued, in their turn."""
    if not warrant.frozen:
        return []
    queue = warrant.queue_places.filter(overtaken=False).exclude(freeze__ends_on__lt=clock.today())
    in_force = [freeze for rows in cases_named([warrant.frozen_under]) for freeze in rows]
    return [
        {
            "freeze": one.number,
            "authority": one.authority,
            "ends_on": one.ends_on,
            "in_force": one in in_force,
        }
        for one in (*in_force, *(place.freeze for place in queue.select_related("freeze").order_by("freeze")))
    ]


def order_grid(warrant: Warrant) -> Grid:
    """As text, a court's day is not marked provisional: no holiday moves it."""
    rows = [row | {"ends_on": row["ends_on"] and str(row["ends_on"])} for row in orders_on(warrant)]
    return Grid(COLUMNS, rows)
