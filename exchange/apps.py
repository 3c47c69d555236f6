from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ExchangeConfig(AppConfig):
    name = "exchange"
    verbose_name = _("Exchange")

    def ready(self) -> None:
        from exchange.calendar.current import calendar
        from exchange.installation import installation
        from toolkit import clock
        from toolkit.web.display import mark_provisional_dates

        clock.run_ahead_by(lambda: installation().days_ahead)
        mark_provisional_dates(lambda day: calendar().is_provisional(day))
