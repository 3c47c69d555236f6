"""The SQL that writes a registry's warrants, their journal and their cases.

Warrants come in lots of four, and a run of five lots shares a holder, a facility and a product. The fifth
lot is live, and pledged to `bank` in one run of thirteen; the others were cancelled. `owner` holds the last
15,000, all copper at DEPOT. Each run has two past transfers, which have no journal lines.
"""

WARRANTS = """
INSERT INTO receipts_warrant (
    id, number, product, origin, bonded, producer, brand, grade, size, goods_date, facility_id, quantity,
    weight, slot, issued_on, valid_through, holder_id, state, claim, claim_key, claimant_id, sequence)
SELECT id, 'CD' || lpad(id::text, 7, '0'), product, 'domestic', false, %(producer)s, %(brand)s, '', '',
    issued_on, (%(facilities)s::bigint[])[place], quantity, quantity, 'A-' || run %% 90, issued_on,
    CASE WHEN product = %(made)s THEN %(today)s::date + 70 + run %% 20 END,
    CASE WHEN largest THEN %(owner)s WHEN run %% 200 = 7 THEN %(bank)s
        ELSE (%(owners)s::bigint[])[1 + run %% cardinality(%(owners)s::bigint[])] END,
    CASE WHEN live THEN 'live' ELSE 'cancelled' END, CASE WHEN pledged THEN 'pledge' ELSE '' END,
    CASE WHEN pledged THEN 'ZY' || lpad((run + 1)::text, 7, '0') ELSE '' END,
    CASE WHEN pledged THEN %(bank)s END, CASE WHEN live AND NOT pledged THEN 1 ELSE 2 END
FROM generate_series(1, %(size)s::int) id,
    LATERAL (SELECT (id - 1) / 20 AS run, (id - 1) / 4 %% 5 = 4 AS live, id > %(others)s AS largest) lot,
    LATERAL (SELECT live AND run %% 13 = 3 AND run %% 200 <> 7 AS pledged) hold,
    LATERAL (SELECT CASE WHEN largest THEN 1 ELSE 1 + (run + run / 5000) %% %(places)s END AS place,
        %(today)s::date - 45 - ((%(size)s - id)::bigint * 700 / %(size)s)::int AS issued_on) origin,
    LATERAL (SELECT CASE WHEN largest THEN 'CU' WHEN place > %(warehouses)s THEN %(made)s
        ELSE (%(products)s::text[])[1 + run / 7 %% cardinality(%(products)s::text[])] END AS product) goods,
    LATERAL (SELECT (%(quantities)s::bigint[])[array_position(%(products)s::text[], product)] quantity) amount
"""
MOVEMENTS = """
INSERT INTO receipts_movement (
    subject_type, subject_key, day, recorded_at, warrant_id, sequence, text, facility_id, holder_id, state,
    claim, claim_key, overlying_freeze)
SELECT CASE WHEN claimed THEN 'receipts.pledge' ELSE '' END, CASE WHEN claimed THEN claim_key ELSE '' END,
    issued_on + 10 * (step - 1), issued_on + 10 * (step - 1), id, step,
    (%(texts)s::jsonb[])[step + claimed::int], facility_id, holder_id,
    CASE step WHEN 1 THEN 'live' ELSE state END,
    CASE WHEN claimed THEN claim ELSE '' END, CASE WHEN claimed THEN claim_key ELSE '' END, ''
FROM receipts_warrant, generate_series(1, sequence) step,
    LATERAL (SELECT step = 2 AND claim <> '' AS claimed) line
"""
PLEDGES = """
INSERT INTO receipts_pledge (
    id, number, opened_on, product, owner_id, facility_id, count, quantity, state, bank_id, reference,
    to_enforce)
SELECT substr(claim_key, 3)::int, claim_key, max(issued_on) + 10, product, holder_id, facility_id, count(*),
    sum(quantity), 'active', claimant_id, claim_key, '[]'
FROM receipts_warrant WHERE claim = 'pledge' GROUP BY claim_key, product, holder_id, facility_id, claimant_id
"""
TRANSFERS = """
INSERT INTO receipts_transfer (
    id, number, opened_on, completed_on, product, owner_id, buyer_id, facility_id, count, quantity, state)
SELECT id / 10, 'ZR' || lpad((id / 10)::text, 7, '0'), issued_on, issued_on, product,
    (%(owners)s::bigint[])[1 + (id / 10 * 7 + 1) %% cardinality(%(owners)s::bigint[])], holder_id,
    facility_id, 4, 4 * quantity, 'completed'
FROM receipts_warrant WHERE id %% 10 = 0
"""
