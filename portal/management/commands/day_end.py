from argparse import ArgumentParser
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from portal.dayend.closing import close_days, last_closed_day
from portal.dayend.models import ClosedDay
from portal.management.base import PortalCommand, day_argument


class Command(PortalCommand):
    help = _("Close every finished day that is not yet closed.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--through", type=day_argument, metavar="DATE", help=_("stop after this day"))
        parser.add_argument("--json", action="store_true")

    def handle(self, *, through: date | None, json: bool, **options: Any) -> None:
        closed, last = close_days(through), last_closed_day()
        shown = ClosedDay.objects.filter(day__gte=min(closed, default=last or date.max)).order_by("day")
        seals = {str(day): seal for day, seal in shown.values_list("day", "seal")}
        if json:
            self.print_json(
                {"closed": [str(day) for day in closed], "last_closed": last and str(last), "seals": seals}
            )
        else:
            self.say(
                _("Days closed: %(count)s. Last closed day: %(day)s.")
                % {"count": len(closed), "day": last or "—"}
            )
            for day, seal in seals.items():
                self.say(f"{day}={seal}")
