"""What a benchmark's registry holds: the demo's cast, many more like them, and warrants written by SQL.

The registry opens today, and its rates run from the first of the month.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from secrets import token_urlsafe
from typing import Any

from django.core.management.color import no_style
from django.db import connection, transaction

from benchmarks import rows
from exchange.installation import update_installation
from exchange.participants.access import Role
from exchange.participants.models import Participant
from portal.demo.cast import BRAND, PRODUCER, Cast, assemble, party_of
from portal.demo.stories.tariffs import publish_rates
from portal.setup import migrate, open_installation
from receipts.pledges.models import Pledge
from receipts.transfers.models import Transfer
from receipts.warrants.models import Movement, Warrant
from rulebook.catalog import rulebook_for
from rulebook.text import Phrase
from toolkit import clock
from warehouses.facilities.models import Capacity, Facility

OWNERS, MEMBERS, WAREHOUSES, FACTORIES = 5000, 50, 180, 20
LARGEST_HOLDING = 15_000
STORED, MADE = ("CU", "AL", "ZN", "RB"), "RB"


def fill(size: int) -> None:
    migrate()
    now = clock.now().astimezone(clock.ZONE)
    with transaction.atomic():
        with clock.pretend(now - timedelta(days=now.day - 1)):
            founder = open_installation(
                exchange_name="示例交易所", username="exchange", password=token_urlsafe()
            )
            cast = assemble(founder)
            publish_rates(cast, STORED)
            owners, facilities = _owners(cast), _facilities(cast)
        update_installation(opened_on=now.date())
    with connection.cursor() as cursor:
        cursor.execute("SET maintenance_work_mem = '512MB'")
        with _unindexed(cursor, Warrant), _unindexed(cursor, Movement), _unindexed(cursor, Transfer):
            _write_warrants(cursor, size, cast, owners, facilities)
        cursor.execute("VACUUM (ANALYZE)")
    connection.close()


def _participants(role: Role, letter: str, count: int, members: Any = (None,)) -> list[Participant]:
    return Participant.objects.bulk_create(
        Participant(
            code=f"{letter}{n:05d}", name=f"示例{letter}{n:05d}", role=role, member=members[n % len(members)]
        )
        for n in range(count)
    )


def _owners(cast: Cast) -> list[Participant]:
    members = [party_of(cast.member), *_participants(Role.MEMBER, "M", MEMBERS - 1)]
    return [party_of(cast.owner2), *_participants(Role.OWNER, "C", OWNERS - 2, members)]


def _facilities(cast: Cast) -> list[Facility]:
    """The warehouses, DEPOT first, and then the factories."""
    everyone = []
    for first, letter, count in ((cast.depot, "W", WAREHOUSES), (cast.mill, "F", FACTORIES)):
        others = Facility.objects.bulk_create(
            Facility(code=party.code, name=party.name, kind=first.kind, operator=party, region=first.region)
            for party in _participants(Role(first.kind), letter, count - 1)
        )
        approvals = first.capacities.filter(product__in=STORED)
        terms = list(approvals.values("product", "effective_from", "approved", "daily"))
        Capacity.objects.bulk_create(Capacity(facility=other, **row) for other in others for row in terms)
        everyone += [first, *others]
    return everyone


def _write_warrants(
    cursor: Any, size: int, cast: Cast, owners: list[Participant], facilities: list[Facility]
) -> None:
    today = clock.today()
    values = {
        "size": size,
        "others": size - min(LARGEST_HOLDING, size // 2),
        "today": today,
        "producer": PRODUCER,
        "brand": BRAND,
        "owner": cast.owner.party_id,
        "bank": cast.bank.party_id,
        "owners": [owner.pk for owner in owners],
        "facilities": [facility.pk for facility in facilities],
        "places": len(facilities),
        "warehouses": WAREHOUSES,
        "made": MADE,
        "products": list(STORED),
        "quantities": [int(rulebook_for(code, today).warrant.quantity.scaleb(6)) for code in STORED],
    }
    texts = [json.dumps(Phrase(text).to_json()) for text in ("Issued", "Cancelled", "Pledged")]
    for statement in (rows.WARRANTS, rows.MOVEMENTS, rows.PLEDGES, rows.TRANSFERS):
        cursor.execute(statement, values | {"texts": texts})
    for statement in connection.ops.sequence_reset_sql(no_style(), [Warrant, Pledge, Transfer]):
        cursor.execute(statement)


@contextmanager
def _unindexed(cursor: Any, model: Any) -> Iterator[None]:
    """Indexes are built, and keys checked, once after the load and not for each row."""
    table = model._meta.db_table
    cursor.execute(
        """
        SELECT format('ALTER TABLE %%s DROP CONSTRAINT %%I', conrelid::regclass, conname),
            format('ALTER TABLE %%s ADD CONSTRAINT %%I %%s', conrelid::regclass, conname,
                pg_get_constraintdef(oid))
        FROM pg_constraint WHERE conrelid = %(table)s::regclass AND contype IN ('f', 'u')
        UNION ALL
        SELECT format('DROP INDEX %%s', indexrelid::regclass), pg_get_indexdef(indexrelid)
        FROM pg_index WHERE indrelid = %(table)s::regclass AND NOT indisunique
        """,
        {"table": table},
    )
    statements = cursor.fetchall()
    for remove, _restore in statements:
        cursor.execute(remove)
    yield
    for _remove, restore in statements:
        cursor.execute(restore)
