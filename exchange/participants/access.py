"""Who may see a record, and who may act on it. A member stands in for its clients in both."""

from functools import reduce
from typing import Any

from django.db.models import Q, TextChoices
from django.utils.translation import gettext_lazy as _

from exchange.participants.reach import facilities_of, with_clients
from rulebook.text import Phrase
from toolkit.actors import SYSTEM, Actor, Who
from toolkit.db.records import EVERYTHING, NOTHING


class Role(TextChoices):
    EXCHANGE = "exchange", _("Exchange")
    MEMBER = "member", _("Member")
    OWNER = "owner", _("Owner")
    WAREHOUSE = "warehouse", _("Warehouse")
    FACTORY = "factory", _("Factory")
    INSPECTOR = "inspector", _("Inspector")
    BANK = "bank", _("Bank")


HOLDING_ROLES = (Role.OWNER, Role.MEMBER, Role.FACTORY, Role.BANK)
OPERATING_ROLES = (Role.WAREHOUSE, Role.FACTORY)


def is_exchange(actor: Actor) -> bool:
    return actor.role in (Role.EXCHANGE, SYSTEM.role)


def acts_for(actor: Actor, participant: Any, matter: Any = None) -> bool:
    """A member does not act for its client in a matter in which it is itself a side (R26)."""
    if not (actor.party_id and participant):
        return False
    if actor.party_id == participant.member_id:
        return matter is None or not any(_key_at(matter, path) == actor.party_id for path in matter.opposed)
    return bool(actor.party_id == participant.pk)


def at_path(record: Any, path: str) -> Any:
    return reduce(lambda found, name: found and getattr(found, name), path.split("__"), record)


def _key_at(record: Any, path: str) -> Any:
    return at_path(record, f"{path}_id")


def sides_of(record: Any) -> list[Any]:
    return [side for path in record.opposed if (side := at_path(record, path))]


def parties_of(actor: Actor) -> Any:
    """The actor's participant and its clients, for an `in` lookup."""
    return with_clients(actor.party_id) if actor.party_id and actor.role == Role.MEMBER else [actor.party_id]


def on_behalf(actor: Actor, *paths: str) -> Q:
    """Rows where the participant at any of these paths is the actor's, or its client."""
    if actor.party_id is None:
        return NOTHING
    ways = []
    for path in paths:
        if not path.endswith("facility__operator"):
            ways.append((f"{path}__in", parties_of(actor)))
        elif actor.role in OPERATING_ROLES:
            ways.append((f"{path.removesuffix('__operator')}__in", facilities_of(actor.party_id)))
    return Q(*ways, _connector=Q.OR) if ways else NOTHING


def seen_by(actor: Actor, *paths: str) -> Q:
    return EVERYTHING if is_exchange(actor) else on_behalf(actor, *paths)


def party(label: Phrase, path: str) -> Who:
    """The participant at a path from the record, such as "facility__operator", or its member."""
    return Who(label, lambda actor, subject: acts_for(actor, at_path(subject, path), subject))


def role(label: Phrase, *roles: str) -> Who:
    return Who(label, lambda actor, _subject: actor.role in roles)


EXCHANGE = Who(Phrase("exchange staff"), lambda actor, _subject: is_exchange(actor))
ANY_USER = Who(Phrase("a signed-in user"), lambda actor, _subject: actor.user is not None)
ANY_HOLDER = role(Phrase("an owner of goods or its member"), *HOLDING_ROLES)
THE_OWNER = party(Phrase("the owner or its member"), "owner")
THE_FACILITY = party(Phrase("the facility's staff"), "facility__operator")
