"""Packing lists of lawful goods, varied one cell at a time, and what a warehouse makes of them."""

from datetime import timedelta
from decimal import Decimal

from portal.demo import goods
from tests.support.arrivals import arrived, sheet
from warehouses.brands.services import register_brand
from warehouses.intake.listing import enter_packing_list
from warehouses.intake.models import Finding

HEADERS = {
    "number": "捆号",
    "producer": "生产企业",
    "brand": "商标",
    "grade": "牌号",
    "quality_class": "品级",
    "size": "规格",
    "form": "形态",
    "name": "品名",
    "batch": "批号",
    "made": "生产日期",
    "imported": "进口日期",
    "label": "标签重量({unit})",
    "scale": "复磅重量({unit})",
    "count": "包数",
    "ingots": "块数",
    "roll": "卷径",
    "core": "筒芯",
    "slot": "货位",
}
# One warrant of each product: its weight, the rows that it comes in, and what else they say.
WARRANTS = {
    "CU": (25, 10, {}),
    "AL": (25, 20, {"ingots": 62}),
    "ZN": (25, 4, {"ingots": 250}),
    "PB": (25, 4, {"ingots": 130}),
    "NI": (6, 2, {}),
    "SN": (2, 2, {"ingots": 40}),
    "AO": (300, 2, {"count": 100}),
    "AD": (30, 40, {"ingots": 125}),
    "RB": (300, 2, {}),
    "WR": (300, 2, {}),
    "HC": (300, 2, {}),
    "SS": (60, 2, {}),
    "AG": (30, 2, {}),
    "BR": (10, 2, {}),
    "RU": (10, 2, {}),
    "SP": (20, 2, {}),
    "OP": (40, 2, {"count": 25, "roll": 1050, "core": 76}),
}


class Intake:
    """An arrival whose list is entered again and again."""

    def __init__(self, world, product, origin="domestic", **logged):
        self.world, self.product = world, product
        self.arrival = arrived(world, product, 2 * WARRANTS[product][0], origin=origin, **logged)
        self.made_on = self.arrival.goods_date - timedelta(2 if origin == "imported" else 0)

    def row(self, weight, **cells):
        usual = {"label": weight, "scale": weight, "batch": "A", "slot": "A-1", "made": self.made_on}
        return usual | WARRANTS[self.product][2] | cells

    def rows(self, weight=None, scale=None, **cells):
        """One warrant's, of this weight in all by their labels, and by the scale."""
        standard, count, _cells = WARRANTS[self.product]
        weight = Decimal(weight or standard)
        return [
            self.row(weight / count, scale=Decimal(scale or weight) / count) | cells for _ in range(count)
        ]

    def halves(self, **other):
        """One warrant's rows, half of which say something else."""
        rows = self.rows()
        return [row | other if place % 2 else row for place, row in enumerate(rows)]

    def enter(self, rows):
        rows = [{"number": f"P{place}"} | row for place, row in enumerate(rows)]
        keys = [key for key in HEADERS if any(row.get(key) for row in rows)]
        header = ",".join(HEADERS[key].format(unit=self.arrival.unit) for key in keys)
        lines = (",".join(str(row.get(key) or "") for key in keys) for row in rows)
        enter_packing_list(self.world.warehouse, self.arrival, file=sheet(header, *lines))
        self.arrival.refresh_from_db()
        return self

    def warrant(self, rows):
        """The weight of the one warrant that takes all these rows, or None."""
        groups = self.enter(rows).arrival.groups.all()
        return groups[0].weight if len(groups) == 1 and not self.arrival.rows.filter(position=None) else None

    def faulty(self, rows):
        """For each row, whether it is kept out of every warrant."""
        return list(self.enter(rows).arrival.rows.order_by("row").values_list("faulty", flat=True))

    @property
    def problems(self):
        found = self.arrival.findings.exclude(kind=Finding.Kind.NOTE).order_by("pk")
        return [(str(one.message), one.citation.articles if one.citation else ()) for one in found]

    @property
    def cited(self):
        return {article for _message, articles in self.problems for article in articles}

    def list_brand(self, standing=None, **names):
        sample = goods.sample_of(self.product)
        register_brand(
            self.world.exchange,
            **{"product": self.product, "producer": sample.producer, "name": sample.brand} | names,
            standing=standing or self.arrival.book.goods.brands[0].lists[0],
            effective_from=self.arrival.arrived_on,
        )
