"""What each role usually starts."""

from typing import Any

from exchange.participants.access import Role
from toolkit.actors import Actor
from toolkit.web.resources import RESOURCES, action_url

_HOLDER = ("declarations:new", "transfers:new", "outbounds:new", "pickups:new", "pledges:new")
USUAL: dict[str, tuple[str, ...]] = {
    Role.EXCHANGE: ("prices:import", "positions:import", "deliveries:new", "participants:new", "freezes:new"),
    Role.MEMBER: _HOLDER,
    Role.OWNER: _HOLDER,
    Role.WAREHOUSE: ("trucks:new", "declarations:precheck", "changes:new", "stock-counts:new", "bills:new"),
    Role.FACTORY: ("issues:new", "guarantees:new", "capacity-changes:new", "bills:new"),
    Role.BANK: ("transfers:new", "outbounds:new"),
}


def shortcuts(actor: Actor) -> list[dict[str, Any]]:
    offered = {
        f"{resource.model.slug}:{action.name}": action
        for resource in RESOURCES.values()
        for action in resource.offered(actor)
    }
    actions = [offered[name] for name in USUAL.get(actor.role, ()) if name in offered]
    return [{"label": action.label, "url": action_url(action)} for action in actions]
