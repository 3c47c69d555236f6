"""An account's entries over a period, between its opening and closing balances."""

from datetime import date
from typing import Any

from django.db.models import Case, F, Max, Q, Sum, When, Window
from django.utils.translation import gettext_lazy as _

from exchange.ledger.models import ZERO, Account, Entry
from portal.reports.sheets import QueriedRows, Row, Sheet
from toolkit.actors import Actor
from toolkit.db.fields import MoneyField

OPENING, CLOSING = _("Opening balance"), _("Closing balance")
MONEY_IN, MONEY_OUT = _("Money in (CNY)"), _("Money out (CNY)")
COLUMNS = {
    "day": _("Day"),
    "entry": _("Ledger entry"),
    "memo": _("Description"),
    "concerns": _("Concerns"),
    "other_account": _("Other account"),
    "money_in": MONEY_IN,
    "money_out": MONEY_OUT,
    "balance": _("Balance (CNY)"),
}


def statement(actor: Actor, *, account: Account, since: date, day: date) -> Sheet:
    inward, outward, within = Q(target=account), Q(source=account), Q(day__gte=since)
    entries = Entry.visible_to(actor).filter(inward | outward, day__lte=day)
    signed = Case(When(inward, then=F("amount")), default=-F("amount"), output_field=MoneyField())
    totals = entries.aggregate(
        opening=Sum(signed, filter=~within),
        money_in=Sum("amount", filter=within & inward),
        money_out=Sum("amount", filter=within & outward),
        last=Max("pk", default=0),
    )
    opening, money_in, money_out = (totals[name] or ZERO for name in ("opening", "money_in", "money_out"))
    closing = opening + money_in - money_out
    # An export is read later, and must not take in entries that these totals lack.
    listed = (
        entries.filter(within, pk__lte=totals["last"])
        .select_related("source__participant", "target__participant")
        .defer("working")
        .annotate(so_far=Window(Sum(signed), order_by=("day", "pk")))
        .order_by("day", "pk")
    )

    def row(entry: Any) -> Row:
        came_in = entry.target_id == account.pk
        return {
            "day": entry.day,
            "entry": entry,
            "memo": entry.memo,
            "concerns": entry.subject_key,
            "other_account": entry.source if came_in else entry.target,
            "money_in" if came_in else "money_out": entry.amount,
            "balance": opening + entry.so_far,
        }

    return Sheet(
        COLUMNS,
        QueriedRows(listed, row),
        {
            "account": (_("Account"), account),
            "since": (_("First day"), since),
            "day": (_("Last day"), day),
            "opening": (OPENING, opening),
            "money_in": (MONEY_IN, money_in),
            "money_out": (MONEY_OUT, money_out),
            "closing": (CLOSING, closing),
        },
        name=f"{account.code} {since} {day}",
        numeric=("money_in", "money_out", "balance"),
        opening=[{"day": since, "memo": OPENING, "balance": opening}],
        closing=[
            {"day": day, "memo": CLOSING, "money_in": money_in, "money_out": money_out, "balance": closing}
        ],
    )
