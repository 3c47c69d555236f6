"""Made-up figures that each calculator's form starts with."""

from typing import Any


def _rows(columns: str, *rows: str) -> list[dict[str, str]]:
    return [dict(zip(columns.split(), row.split(), strict=True)) for row in rows]


EXAMPLES: dict[str, dict[str, Any]] = {
    "contract": {"contract": "cu2602"},
    "expiry": {"product": "RB", "facility": "warehouse", "origin": "domestic", "dated": "2026-03-01"},
    "deposit": {"product": "FU", "declared": "2000", "delivered": "1500"},
    "notice": {"product": "AO", "pickup_day": "2026-10-12"},
    "pickup": {
        "product": "RB",
        "plan": _rows("date quantity", "2026-06-01 300", "2026-06-02 300"),
        "shipments": _rows("date quantity", "2026-06-01 300", "2026-06-04 300"),
        "arrived_on": "2026-06-01",
        "as_of": "2026-06-30",
    },
    "size-mix": {"product": "RB", "sizes": _rows("size quantity", "20 1800", "22 1200")},
    "objection": {"product": "CU", "kind": "delivery", "start": "2026-01-19"},
    "over-short": {
        "product": "FU",
        "direction": "in",
        "warrant_quantity": "2000",
        "measured": "2012.5",
        "price": "4000",
    },
    "gold": {"product": "AU", "bars": _rows("nominal gross purity", "3000 3021.4 0.9995"), "price": "950"},
    "delivery-price": {
        "contract": "bu2606",
        "days": _rows(
            "date settlement volume",
            "2026-06-09 3500 10",
            "2026-06-10 3510 8",
            "2026-06-11 3490 6",
            "2026-06-12 3520 4",
            "2026-06-15 3530 2",
        ),
    },
    "bonded": {
        "product": "CU",
        "price": "100000",
        "quantity": "25",
        "fees": "100",
        "vat": "0.13",
        "excise": "0",
        "duty": "0.02",
    },
    "late-invoice": {"product": "FU", "payment": "1130000", "days_late": "5"},
    "margin": {"contract": "cu2608", "on": "2026-07-15"},
    "position-limit": {
        "contract": "cu2608",
        "on": "2026-06-30",
        "holder": "client",
        "open_interest": "120000",
    },
    "reduction": {
        "product": "CU",
        "settlement": "100000",
        "orders": _rows("id lots loss", "A 70 6000", "B 30 9000"),
        "positions": _rows("id lots gain", "P 40 6000", "Q 80 3000"),
    },
    "price-band": {"product": "CU", "settlement": "100000"},
}
