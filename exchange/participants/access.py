"""Who may see a record, and who may act on it. A member stands in for its clients in both."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import reduce
from typing import Any

from django.db.models import F, Q, TextChoices
from django.utils.translation import gettext_lazy as _

from exchange.participants.reach import facilities_of, with_clients
from rulebook.text import Phrase
from toolkit.actors import SYSTEM, Actor, Who, note_bar
from toolkit.db.records import EVERYTHING, NOTHING, About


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


_represented: ContextVar[list[Any] | None] = ContextVar("represented", default=None)


def acts_for(actor: Actor, participant: Any, matter: Any = None) -> bool:
    """Its own users do, and its member unless barred. Exchange staff do when neither can."""
    if not (actor.party_id and participant):
        return False
    if actor.party_id == participant.pk:
        return True
    if actor.role == Role.EXCHANGE:
        return has_nobody(participant, matter)
    if actor.party_id != participant.member_id:
        return False
    if why := bar_to_member(participant, matter):
        note_bar(why)
        return False
    if (represented := _represented.get()) is not None:
        represented.append(participant)
    return True


@contextmanager
def noting_clients() -> Iterator[list[Any]]:
    """Fills the list with the clients that a member is let act for meanwhile."""
    clients: list[Any] = []
    token = _represented.set(clients)
    try:
        yield clients
    finally:
        _represented.reset(token)


FURTHER_BARS: list[Callable[[Any, Any], Phrase | None]] = []
"""Each takes a client and a matter, and says why its member has a stake there without being a side to it."""


def bar_to_member(client: Any, matter: Any = None) -> Phrase | None:
    if not client.active:
        return Phrase("%(code)s is switched off. Only the exchange can act for it.", code=client.code)
    if matter is None:
        return None
    if client.member_id in keys_of_sides(matter):
        return Phrase(
            "A member cannot act for its client when it is itself the other side (our reading R26). "
            "%(code)s must do this itself, or turn to the exchange if it has no user.",
            code=client.code,
        )
    return next(filter(None, (bar(client, matter) for bar in FURTHER_BARS)), None)


def has_nobody(participant: Any, matter: Any = None) -> bool:
    """Whether it is switched off, or is a client with no user whose member cannot act for it."""
    if not participant.active:
        return True
    if not participant.member_id or (participant.member.active and not bar_to_member(participant, matter)):
        return False
    return not participant.users.filter(is_active=True).exists()


def traders_among(paths: tuple[str, ...]) -> list[str]:
    """A facility's operator is never a member or a client."""
    return [path for path in paths if not path.endswith("operator")]


def keys_of_sides(matter: Any) -> set[int]:
    """Of those in the matter who could be a member or its client. A model can add its `further_sides`."""
    keys = [at_path(matter, f"{path}_id") for path in traders_among(matter.opposed)]
    if None in keys and isinstance(matter, About) and matter.subject_type:
        # A request that went straight to the exchange still has the sides of the record it is about.
        keys += keys_of_sides(matter.subject)
    return {key for key in (*keys, *getattr(matter, "further_sides", ())) if key}


FURTHER_CONFLICTS: dict[Any, tuple[str, Q]] = {}
"""A model's `further_sides` in bulk: the path to a client, and the rows in which its member is one."""


def further_conflicts(model: Any, **where: Any) -> Any:
    """Those rows, each with that member's key as `facing_member`."""
    client, condition = FURTHER_CONFLICTS[model]
    return model._default_manager.annotate(facing_member=F(f"{client}__member")).filter(condition, **where)


def at_path(record: Any, path: str) -> Any:
    return reduce(lambda found, name: found and getattr(found, name), path.split("__"), record)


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
