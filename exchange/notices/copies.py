"""Whoever acts for a participant hears what it hears."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db.models import Q

from exchange.notices.models import Notice
from exchange.participants.access import FURTHER_CONFLICTS, further_conflicts, keys_of_sides, traders_among
from exchange.participants.models import Participant, User, the_exchange
from toolkit.actors import current_actor
from toolkit.scope import remembered

MOST_KEYS = 1000


def copies_of(notices: list[Notice]) -> Iterator[Notice]:
    """None goes to the one who caused the news, or is being told anyway."""
    heard = {(one.recipient_id, one.subject_key, one.text) for one in notices}
    for one, stand_in in _with_stand_ins(notices):
        news = (stand_in, one.subject_key, one.text)
        if stand_in != current_actor().party_id and news not in heard:
            if one.subject_key:
                heard.add(news)
            yield Notice(
                recipient_id=stand_in,
                client_id=one.recipient_id,
                subject_type=one.subject_type,
                subject_key=one.subject_key,
                text=one.text,
                cause=one.cause and f"{one.cause} for {one.recipient_id}",
            )


def _with_stand_ins(notices: list[Notice]) -> Iterator[tuple[Notice, int]]:
    """A member is not told its client's side of a matter between the two (R26)."""
    standing = _clients_and_absentees(notices)
    represented = [one for one in notices if one.recipient_id in standing]
    sides = _sides_looked_up([one for one in represented if one.subject_type and not one.matter])
    for one in represented:
        member, active = standing[one.recipient_id]
        facing = (
            keys_of_sides(one.matter) if one.matter else sides.get((one.subject_type, one.subject_key), ())
        )
        if active and member and member not in facing:
            yield one, member
        elif not (active and remembered(_has_users, one.recipient_id)):
            yield one, remembered(the_exchange).pk


def _has_users(participant_id: int) -> bool:
    return User.objects.filter(participant=participant_id, is_active=True).exists()


def _clients_and_absentees(notices: list[Notice]) -> dict[int, tuple[int | None, bool]]:
    """For each recipient that has a member or is switched off: its member, and whether it is active."""
    loaded = {one.recipient_id: one.recipient for one in notices if Notice.recipient.is_cached(one)}
    found = {
        key: (one.member_id, one.active) for key, one in loaded.items() if one.member_id or not one.active
    }
    if others := {one.recipient_id for one in notices} - loaded.keys():
        rows = Participant.objects.filter(Q(member__isnull=False) | Q(active=False))
        asked = rows.filter(pk__in=others) if len(others) <= MOST_KEYS else rows
        found |= {
            key: (member, active) for key, member, active in asked.values_list("pk", "member", "active")
        }
    return found


def _sides_looked_up(notices: list[Notice]) -> dict[tuple[str, str], list[Any]]:
    keys = defaultdict(list)
    for one in notices:
        keys[one.subject_type].append(one.subject_key)
    sides: dict[tuple[str, str], list[Any]] = defaultdict(list)
    for label, some in keys.items():
        model: Any = apps.get_model(label)
        named, rows = {f"{model.key_field}__in": some}, []
        if len(paths := traders_among(model.opposed)) > 1:
            rows += model._default_manager.filter(**named).values_list(model.key_field, *paths)
        if model in FURTHER_CONFLICTS:
            rows += further_conflicts(model, **named).values_list(model.key_field, "facing_member")
        for key, *rest in rows:
            sides[label, str(key)] += rest
    return sides
