"""What a benchmark's registry holds: the demo's cast, many more like them, and warrants written by SQL.

Warrants come in lots of four, and five lots in a row share a holder, a facility and a product. The fifth
lot is live and free; the others were cancelled. `owner` holds the last 15,000, all copper at DEPOT. The
registry opens today, and its rates run from the first of the month.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from secrets import token_urlsafe
from typing import Any

from django.db import connection, transaction

from exchange.installation import update_installation
from exchange.participants.access import Role
from exchange.participants.models import Participant
from portal.demo.cast import BRAND, PRODUCER, Cast, assemble, party_of
from portal.demo.stories.tariffs import publish_rates
from portal.setup import migrate, open_installation
from receipts.warrants.models import Movement, Warrant
from rulebook.catalog import rulebook_for
from rulebook.text import Phrase
from toolkit import clock
from warehouses.facilities.models import Capacity, Facility

OWNERS, MEMBERS, WAREHOUSES, FACTORIES = 5000, 50, 180, 20
LARGEST_HOLDING = 15_000
STORED, MADE = ("CU", "AL", "ZN", "RB"), "RB"

WARRANTS = """
INSERT INTO receipts_warrant (
    id, number, product, origin, bonded, producer, brand, grade, size, goods_date, facility_id, quantity,
    weight, slot, issued_on, valid_through, holder_id, state, claim, claim_key, sequence)
SELECT id, 'CD' || lpad(id::text, 7, '0'), product, 'domestic', false, %(producer)s, %(brand)s, '', '',
    issued_on, (%(facilities)s::bigint[])[place], quantity, quantity, 'A-' || run %% 90, issued_on,
    CASE WHEN product = %(made)s THEN %(today)s::date + 70 + run %% 20 END,
    CASE WHEN largest THEN %(owner)s WHEN run %% 200 = 7 THEN %(bank)s
        ELSE (%(owners)s::bigint[])[1 + run %% cardinality(%(owners)s::bigint[])] END,
    CASE WHEN live THEN 'live' ELSE 'cancelled' END, '', '', CASE WHEN live THEN 1 ELSE 2 END
FROM generate_series(1, %(size)s::int) id,
    LATERAL (SELECT (id - 1) / 20 AS run, (id - 1) / 4 %% 5 = 4 AS live, id > %(others)s AS largest) lot,
    LATERAL (SELECT CASE WHEN largest THEN 1 ELSE 1 + (run + run / 5000) %% %(places)s END AS place,
        %(today)s::date - 45 - ((%(size)s - id)::bigint * 700 / %(size)s)::int AS issued_on) origin,
    LATERAL (SELECT CASE WHEN largest THEN 'CU' WHEN place > %(warehouses)s THEN %(made)s
        ELSE (%(products)s::text[])[1 + run / 7 %% cardinality(%(products)s::text[])] END AS product) goods,
    LATERAL (SELECT (%(quantities)s::bigint[])[array_position(%(products)s::text[], product)] quantity) amount
"""
MOVEMENTS = """
INSERT INTO receipts_movement (
    subject_type, subject_key, day, recorded_at, warrant_id, sequence, text, facility_id, holder_id, state,
    claim, claim_key)
SELECT '', '', issued_on + 10 * (step - 1), issued_on + 10 * (step - 1), id, step,
    (%(texts)s::jsonb[])[step], facility_id, holder_id, CASE step WHEN 1 THEN 'live' ELSE state END, '', ''
FROM receipts_warrant, generate_series(1, sequence) step
"""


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
        with _unindexed(cursor, Warrant), _unindexed(cursor, Movement):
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
    cursor.execute(WARRANTS, values)
    cursor.execute("SELECT setval(pg_get_serial_sequence('receipts_warrant', 'id'), %s)", [size])
    texts = [json.dumps(text.to_json()) for text in (Phrase("Issued"), Phrase("Cancelled"))]
    cursor.execute(MOVEMENTS, {"texts": texts})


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
