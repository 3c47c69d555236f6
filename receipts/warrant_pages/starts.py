"""The actions that can start from one warrant, and why any cannot. Each still checks for itself."""

from collections import defaultdict
from copy import copy
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

from django.utils.translation import gettext as _

from exchange.participants.access import Role, acts_for, is_exchange
from receipts.gold.shipping import GoldForm
from receipts.outbound.application import OutboundForm
from receipts.pickups.application_forms import LotForm
from receipts.reinspection.services import ReinspectionForm
from receipts.warrants import journal
from receipts.warrants.models import State, Warrant
from rulebook.catalog import rulebook_for
from toolkit.actions.action import Action
from toolkit.actors import Actor
from toolkit.web.resources import RESOURCES, action_url
from warehouses.facilities.models import Facility

COMMONEST = ("transfers", "outbounds", "pickups", "pledges")


@dataclass
class Starts:
    possible: list[dict[str, Any]] = field(default_factory=list)
    blocked: dict[str, list[Any]] = field(default_factory=lambda: defaultdict(list))
    """The labels of those that are not possible now, by the reason."""
    unsuited: dict[str, list[Any]] = field(default_factory=lambda: defaultdict(list))
    """The same, for those that are meant for another kind of warrant."""

    @property
    def reasons(self) -> dict[str, list[tuple[str, list[Any]]]]:
        return {"blocked": list(self.blocked.items()), "unsuited": list(self.unsuited.items())}


def starts_from(actor: Actor, warrant: Warrant) -> Starts:
    starts = Starts()
    for action in _taking_warrants(actor):
        if reason := _unsuited(action, warrant, actor):
            starts.unsuited[reason].append(action.label)
        elif reason := _not_theirs(action, warrant, actor) or _not_free(action, warrant, actor):
            starts.blocked[reason].append(action.label)
        else:
            url = f"{action_url(action)}?{urlencode({'warrants': warrant.number})}"
            starts.possible.append({"label": action.label, "url": url, "danger": action.danger})
    return starts


def _taking_warrants(actor: Actor) -> list[Action[..., Any]]:
    actions = [
        action
        for resource in RESOURCES.values()
        for action in resource.offered(actor)
        if getattr(action.form.base_fields.get("warrants"), "required", False)
    ]
    places = {slug: place for place, slug in enumerate(COMMONEST)}
    return sorted(actions, key=lambda action: places.get(action.process.model.slug, len(places)))


def _unsuited(action: Action[..., Any], warrant: Warrant, actor: Actor) -> str:
    book, at_factory = (
        rulebook_for(warrant.product, actor.day),
        warrant.facility.kind == Facility.Kind.FACTORY,
    )
    if issubclass(action.form, LotForm) and not at_factory:
        return _("These are warehouse warrants. A pickup is from a factory.")
    if at_factory and getattr(action.form.base_fields["warrants"], "only_at_warehouses", False):
        return _("A factory's warrant is a debt of goods, which damage or loss does not lessen.")
    if action.form is OutboundForm and at_factory:
        return _("These are factory warrants. Apply for a pickup instead.")
    if action.form is OutboundForm and book.bullion:
        return _("The exchange picks the vault and the bars. Use “Apply to take gold out”.")
    if action.form is GoldForm and not book.bullion:
        return _("This is only for gold.")
    if action.form is ReinspectionForm and not book.warehouse.certificate_validity:
        return _("This product's quality certificate does not run out.")
    return ""


def _not_theirs(action: Action[..., Any], warrant: Warrant, actor: Actor) -> str:
    if action.by.includes(Actor(Role.OWNER), None):
        allowed = acts_for(actor, warrant.holder)
        return "" if allowed else _("Only the holder of the warrants, or its member, can do this.")
    allowed = is_exchange(actor) or warrant.facility.operator_id == actor.party_id
    return "" if allowed else _("These warrants are at another facility.")


def _not_free(action: Action[..., Any], warrant: Warrant, actor: Actor) -> str:
    standing = copy(warrant)
    if warrant.state == State.LIVE and warrant.valid_through and warrant.valid_through < actor.day:
        standing.state = State.SPOT
    where = getattr(action.form.base_fields["warrants"], "where", {})
    if action.form is ReinspectionForm or (where and "claim" not in where):
        standing.claim = standing.overlying_freeze = ""
    states = where.get("state__in", ())
    problem = next(journal.obstacles([standing], spot_too=State.SPOT in states), None)
    return str(problem) if problem else action.obstacle(actor)
