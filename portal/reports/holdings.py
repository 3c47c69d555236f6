"""Who held what at the end of a day."""

from datetime import date
from typing import Any

from django.db.models import Count, Sum
from django.utils.translation import gettext_lazy as _

from exchange.products import product_label
from portal.reports.sheets import Named, QueriedRows, Row, Sheet
from portal.reports.standing import lines_on
from receipts.warrants.models import Claim, State
from rulebook.catalog import versions
from toolkit.actors import Actor

GROUPED_BY = ("holder__code", "product", "facility__code", "bonded", "standing", "claim", "frozen")
READ = (*GROUPED_BY, "holder__name", "facility__name")
COLUMNS = {
    "holder_code": _("Holder's code"),
    "holder": _("Holder"),
    "product": _("Product"),
    "facility": _("Facility"),
    "bonded": _("Bonded"),
    "state": _("State"),
    "claim": _("Claim"),
}
AMOUNT = {"quantity": _("Quantity"), "unit": _("Unit"), "frozen": _("Frozen")}
NOTE = _("Rebuilt from the warrant journal, as the day ended. Today is shown as it stands now.")


def holdings_report(
    actor: Actor, *, day: date, product: str = "", holder: str = "", by: str = "total"
) -> Sheet:
    wanted = {"product": product, "holder__code": holder}
    lines = lines_on(actor, day).filter(**{name: value for name, value in wanted.items() if value})
    if by == "warrant":
        columns = {"warrant": _("Warrant")} | COLUMNS | AMOUNT
        query = lines.values(*READ, "warrant__number", "quantity").order_by("warrant")
    else:
        columns = COLUMNS | {"count": _("Number of warrants")} | AMOUNT
        query = lines.values(*READ).annotate(count=Count("pk"), total=Sum("quantity")).order_by(*GROUPED_BY)
    return Sheet(
        columns,
        QueriedRows(query, _row),
        {"day": (_("Day"), day)},
        name=str(day),
        numeric=("count", "quantity"),
        notes=(NOTE,),
    )


def _row(found: dict[str, Any]) -> Row:
    product, state, claim = found["product"], found["standing"], found["claim"]
    return {
        "warrant": found.get("warrant__number"),
        "holder_code": found["holder__code"],
        "holder": found["holder__name"],
        "product": Named(product, product_label(product)),
        "facility": Named(found["facility__code"], found["facility__name"]),
        "bonded": found["bonded"],
        "state": Named(state, State(state).label),
        "claim": Named(claim, Claim(claim).label) if claim else None,
        "frozen": found["frozen"],
        "count": found.get("count"),
        "quantity": found.get("total") or found["quantity"],
        "unit": versions(product)[-1].unit,
    }
