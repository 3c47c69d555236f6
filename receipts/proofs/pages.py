from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from exchange import menus
from exchange.participants.access import HOLDING_ROLES
from receipts.particulars.cautions import cautions_about_the_goods
from receipts.particulars.items import Item
from receipts.particulars.statement import Statement
from receipts.proofs.models import Proof
from receipts.proofs.services import warrant_behind
from receipts.warrants.models import State, Warrant
from receipts.warrants.orders import orders_on
from toolkit import clock
from toolkit.printing import Link, facts_of
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource
from toolkit.web.routes import page
from warehouses.goods import GOODS_FIELDS

PUBLIC_FACTS = ("product", "quantity", "weight", *GOODS_FIELDS, "facility", "issued_on", "valid_through")
PUBLIC_PARTICULARS = (Item.KEEPER, Item.PACKAGING, Item.PIECE_COUNT, Item.LOSS)
"""Never the depositor, who is often the holder, nor a person's name, the seal, the slot or a sum of money."""


def public_address(proof: Proof, request: HttpRequest | None = None) -> str:
    if root := getattr(settings, "PUBLIC_URL", ""):
        return f"{root.rstrip('/')}{proof.path}"
    return request.build_absolute_uri(proof.path) if request else proof.path


class Proofs(Resource):
    model = Proof
    columns = ("number", "warrant", "holder", "made_on", "state")
    details = ("link",)
    filters = ("state", "warrant")
    search = ("number", "warrant__number")
    listed_under = {Warrant: "warrant"}
    menu = Menu(menus.GOODS, 85, HOLDING_ROLES)

    @derived(_("link"))
    @staticmethod
    def link(proof: Proof) -> str:
        if proof.state != Proof.State.ACTIVE:
            return ""
        return Link(public_address(proof), _("Open what a lender sees"))


def _public_facts(warrant: Warrant) -> tuple[str, ...]:
    """A ruling ends validity with the day before it, which can be before the issue."""
    cut_short = warrant.damage and warrant.state != State.LIVE
    return tuple(name for name in PUBLIC_FACTS if not (cut_short and name == "valid_through"))


def _public_particulars(warrant: Warrant) -> list[tuple[object, object]]:
    """With whether it is sealed, so that a seal pasted on a paper does not pass."""
    lines = {line.item: line for line in Statement(warrant, clock.today()).lines()}
    shown = (lines[item] for item in PUBLIC_PARTICULARS)
    return [
        *((line.item.label, line.now or line.value or _("Not recorded")) for line in shown),
        (_("Sealed by the keeper"), _("Yes") if lines[Item.SEAL].value else _("No")),
    ]


@page("verify/<str:token>/", name="verify-warrant")
@login_not_required
@never_cache
@require_safe
def public_page(request: HttpRequest, token: str) -> HttpResponse:
    """The template is given values, and never the warrant, so it has no way to its holder."""
    context = {}
    if warrant := warrant_behind(token):
        context = {
            "number": warrant.number,
            "state": warrant.get_state_display(),
            "live": warrant.state == State.LIVE,
            "claimed": bool(warrant.claim),
            "cautions": cautions_about_the_goods(warrant),
            "freezes": [
                {"in_force": row["in_force"], "through": row["ends_on"]} for row in orders_on(warrant)
            ],
            "facts": [*facts_of(warrant, _public_facts(warrant)), *_public_particulars(warrant)],
            "now": clock.now(),
        }
    response = render(request, "print/verification.html", context, status=200 if warrant else 404)
    response["X-Robots-Tag"] = "noindex, nofollow, noarchive"
    response["Referrer-Policy"] = "no-referrer"
    return response
