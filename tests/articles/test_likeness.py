"""Which pieces may share a warehouse warrant."""

from datetime import timedelta

from portal.demo import goods
from receipts.issues.from_warehouse import apply_for_warrants
from tests.support.articles import shows, shows_each
from tests.support.lists import Intake
from warehouses.intake.stocking import commit_list

OTHER = {
    "producer": {"producer": "示例另一厂"},
    "brand": {"brand": "另一牌"},
    "grade": {"grade": "另一牌号"},
    "AO-2": {"grade": "AO-2"},
    "class": {"quality_class": "另一级"},
    "shape": {"size": "另一块形"},
    "plate": {"size": "大板"},
    "form": {"size": "镍豆"},
    "packaging": {"size": "另一包装"},
    "batch": {"batch": "B"},
    "diameter": {"size": "Φ22×9m"},
    "length": {"size": "Φ20×12m"},
    "rod": {"size": "Φ10"},
}


def other(name):
    """A name above, or a cell and its value."""
    return OTHER.get(name) or dict([name.replace("_", " ").split("=")])


@shows_each(
    "origin, alike, free",
    {
        "CU 16": ("domestic", "producer brand class shape", "batch"),
        "AL 16": ("domestic", "producer brand class shape ingots=60", "batch"),
        "ZN 16": ("domestic", "producer brand class shape ingots=240", "batch"),
        "PB 16": ("domestic", "producer brand class shape ingots=128", "batch"),
        "NI 16": ("domestic", "producer brand grade class plate form", "batch"),
        "SN 16": ("domestic", "producer brand grade class shape ingots=41", "batch"),
        "AO 16": ("domestic", "producer brand AO-2 packaging", "batch"),
        "AO 16 imported": ("imported", "producer AO-2 packaging", "brand"),
        "AD 16": ("domestic", "producer brand grade shape ingots=120", "batch"),
        "RB 16": ("domestic", "producer brand grade diameter length", "batch"),
        "WR 16": ("domestic", "producer brand grade rod", "batch"),
        "HC 16": ("domestic", "producer grade size=5.75×1250 size=7.75×1500", "brand"),
        "SS 16": (
            "domestic",
            "producer brand grade size=2.0×1500_切边 size=1.5×1219_切边 size=2.0×1219_毛边",
            "batch",
        ),
        "AG 16": ("domestic", "producer brand grade shape", "batch"),
        "BR 16": ("domestic", "producer brand grade packaging", "batch"),
        "RU 20": ("domestic", "batch packaging", "brand"),
        "SP 16": ("domestic", "producer brand", "batch"),
        "OP 16": ("domestic", "producer brand size=80g×889 size=70g×787", "batch"),
    },
)
def test_what_must_be_alike_in_a_warrant(world, product, origin, alike, free):
    intake = Intake(world, product, origin)
    intake.list_brand(producer="示例另一厂")
    intake.list_brand(name="另一牌")
    for name in alike.split():
        assert (intake.warrant(intake.halves(**other(name))), intake.problems) == (None, []), name
    assert intake.warrant(intake.halves(**other(free)))


@shows("NI 16")
def test_briquettes_need_not_be_of_one_shape(world):
    intake = Intake(world, "NI", size="袋装镍豆")
    assert intake.warrant(intake.halves(size="桶装镍豆")) == 6


@shows("HC 16")
def test_coils_of_two_brands_go_under_one_warrant(world):
    intake = Intake(world, "HC")
    intake.list_brand(name="另一牌")
    commit_list(world.warehouse, intake.enter(intake.halves(brand="另一牌")).arrival)
    goods.clear(world, intake.arrival)
    issue = apply_for_warrants(world.warehouse, intake.arrival)
    goods.see_through(world, issue, world.warehouse, world.owner)
    assert issue.warrants.get().brand == "东江, 另一牌"


@shows_each(
    "origin, cell, days",
    {
        "AO 16": ("domestic", "made", 15),
        "AO 16 imported": ("imported", "imported", 1),
        "AD 16": ("domestic", "made", 60),
        "RB 16": ("domestic", "made", 10),
        "WR 16": ("domestic", "made", 10),
        "BR 16": ("domestic", "made", 30),
        "OP 16": ("domestic", "made", 15),
    },
)
def test_a_warrant_spans_so_many_days_and_takes_the_earliest(world, product, origin, cell, days):
    intake = Intake(world, product, origin)
    latest = intake.arrival.goods_date
    earliest = latest - timedelta(days - 1)
    assert (intake.warrant(intake.halves(**{cell: earliest - timedelta(1)})), intake.problems) == (None, [])
    assert intake.warrant(intake.halves(**{cell: earliest}))
    assert intake.arrival.groups.get().goods_date == earliest
