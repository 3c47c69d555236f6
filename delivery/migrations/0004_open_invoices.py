"""Open cases get their new tasks on the next night. An open invoice to the exchange is passed on by it."""

from typing import Any

from django.db import migrations


def mark_waits_outdated(apps: Any, _editor: Any) -> None:
    apps.get_model("exchange", "Installation").objects.update(waits_outdated=True)


def ask_for_the_exchanges_invoices(apps: Any, _editor: Any) -> None:
    still_open = apps.get_model("delivery", "Invoice").objects.filter(state__in=("awaited", "sent"))
    still_open.filter(receiver__role="exchange").update(exchange_invoices_buyer=True)


class Migration(migrations.Migration):
    dependencies = [("delivery", "0003_every_article"), ("exchange", "0004_every_article")]
    operations = [
        migrations.RunPython(mark_waits_outdated, migrations.RunPython.noop),
        migrations.RunPython(ask_for_the_exchanges_invoices, migrations.RunPython.noop),
    ]
