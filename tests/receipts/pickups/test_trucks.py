"""Many trucks in one form or file."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import translation

from portal.demo.shipments import particulars, truck_list, trucks_of
from receipts.pickups.models import Shipment
from receipts.pickups.truck_lists import truck_columns
from receipts.pickups.trucks import log_trucks
from rulebook.catalog import product_codes, versions
from tests.support.channels import Refused, path_of, text_of
from tests.support.pickups import P, agree, send, skip_to
from toolkit.exports.blanks import download_blank
from toolkit.files import read_table

COILS = [Decimal("28.6")] * 31
MADE = {"goods_date": "2026-06-01"}


@pytest.fixture
def pickup(world):
    agreed = agree(world, "HC", [3])
    skip_to(world, 0)
    return agreed


def csv(text, encoding="utf-8"):
    return ContentFile(text.encode(encoding), "trucks.csv")


@pytest.mark.parametrize("given", ["trucks", "file"])
def test_31_coils_in_one_submission(world, portal, pickup, given):
    coils = trucks_of(COILS) if given == "trucks" else truck_list(COILS)
    with pytest.raises(Refused):
        portal.do("owner", pickup, "ship-many", **{given: coils}, **MADE)
    coils = trucks_of(COILS) if given == "trucks" else truck_list(COILS)
    portal.do("factory", pickup, "ship-many", **{given: coils}, **MADE)
    assert (portal.read("owner", pickup)["state"], world.charges(pickup)) == ("completed", {})
    logged = Shipment.objects.order_by("pk")
    assert list(logged.values("vehicle", "quantity")) == trucks_of(COILS)
    assert logged.last().history.get().history_user == world.factory.user


def test_a_file_gives_what_differs_and_the_form_the_rest(world, api, pickup):
    last = pickup.items_in_order()[-1].warrant
    skip_to(world, 1)
    rows = (
        "磅单\n车牌号,净重(kg),发货日期,生产日期,仓单号\n"
        f"示例2,30000,,,\n示例a·1,28600,2026/6/8,2026年5月30日,{last}\n合计,58600,,,"
    )
    api.do("factory", pickup, "ship-many", file=csv(rows, "gb18030"), **MADE)
    assert list(
        Shipment.objects.order_by("pk").values_list("vehicle", "quantity", "day", "goods_date", "named")
    ) == [
        ("示例2", 30, date(2026, 6, 9), date(2026, 6, 1), []),
        ("示例A1", Decimal("28.6"), P, date(2026, 5, 30), [last.pk]),
    ]


def test_every_fault_names_its_row_and_nothing_is_logged(api, pickup):
    def refused(message, **inputs):
        with pytest.raises(Refused, match=message):
            api.do("factory", pickup, "ship-many", **MADE | inputs)

    good = {"quantity": 30}
    refused("trucks: Give at least one truck")
    refused("file: .*not both", trucks=[good], file=truck_list(COILS))
    refused(r"Row 2, Weight.*\n.*Row 3, Weight", trucks=[good, {"quantity": "3O"}, {"vehicle": "示例1"}])
    refused(
        r"Row 1: Shipped on: .*\n.*Row 3: .*too old.*art\. 35.*\n.*Row 4: .*Not waiting.*CD9",
        trucks=[
            good | {"day": "2026-06-09"},
            good,
            good | {"goods_date": "2025-01-01"},
            good | {"warrants": "CD9"},
        ],
    )
    refused(r"^goods_date: [^\n]*too old[^\n]*$", trucks=[good, good], goods_date="2025-01-01")
    refused(r"trucks: Row 34: .*at most 945 t.*1001 t", trucks=trucks_of([COILS[0]] * 35))
    refused(
        r"file: Row 2: 净重: .*\nfile: Row 3: 净重 is", file=csv("车号,净重\n示例1,-3\n示例2,abc\n示例3,3")
    )
    refused("file: .*lacks required columns", file=csv("车号,毛重\n示例1,40"))
    refused("file: Give at most 1000 rows", file=truck_list([1] * 1001))
    assert not Shipment.objects.exists()


def test_the_page_keeps_what_was_typed_and_stops_once_at_a_repeat(world, pages, pickup):
    browser, url = pages.browser("factory"), f"/{path_of(pickup)}/ship-many/"
    assert browser.get(url).context["form"]["refuse_repeats"].value() is True
    typed = {"day": P, "trucks.vehicle": ["示例A·1", "示例 a1"], "trucks.quantity": ["28.6", "28.60"], **MADE}
    stopped = browser.post(url, typed | {"refuse_repeats": "on"})
    assert "Row 2: 示例A1 with 28.6 t on 2026-06-08 is also in row 1." in text_of(stopped)
    assert all(f'value="{cell}"' in stopped.content.decode() for cell in ("示例 a1", "28.60", "2026-06-01"))
    assert not Shipment.objects.exists()
    assert "Check for a truck logged twice" in text_of(browser.post(url, typed, follow=True))
    first, second = Shipment.objects.order_by("pk")
    assert pages.read("owner", second)["repeat"] == first.number


def test_a_repeat_under_any_of_the_factorys_pickups_is_logged_with_a_warning(world, api):
    pickup, other = agree(world, "HC", [1]), agree(world, "HC", [1])
    skip_to(world, 1)
    send(world, other, 0, "28.6", vehicle="示例a·1")
    number = Shipment.objects.get().number

    def warnings(action, **inputs):
        answer = api.post("factory", pickup, action, {"day": P, **MADE, **inputs}).json()
        return [(one["row"], number in one["message"]) for one in answer["warnings"]]

    truck = {"vehicle": "示例A1", "quantity": "28.6"}
    unlike = [
        truck | {"quantity": 28},
        truck | {"day": "2026-06-09"},
        {"quantity": "28.6"},
        {"quantity": "28.6"},
    ]
    assert warnings("ship-many", trucks=[*unlike, truck]) == [(5, True)]
    assert warnings("ship", **truck) == [(None, True)]
    assert warnings("ship", **truck | {"vehicle": "示例A2"}) == []
    assert pickup.shipments.count() == 7


def test_the_template_has_the_products_columns_and_reads_back(world, api):
    pickup = agree(world, "BU", [1])
    skip_to(world, 0)
    header = (
        api.client("factory").get("/api/v1/templates/trucks.csv?product=BU").getvalue().decode("utf-8-sig")
    )
    assert (
        header.strip()
        == "vehicle,quantity (t),day,producer,brand,grade,tank,certificate,temperature,sample seal,warrants"
    )
    with pytest.raises(Refused, match=r"Row 3: Temperature.*130"):
        api.do(
            "factory",
            pickup,
            "ship-many",
            file=csv(f"{header}示例1,5,,,,,,Z1,140,F1,\n示例2,5,,,,,,Z1,120,F2,"),
        )
    api.do("factory", pickup, "ship-many", file=csv(f"{header}示例1,10,,,,,,Z1,140,F1,"))
    assert Shipment.objects.values_list("temperature", "sample_seal").get() == (140, "F1")


def test_more_trucks_take_no_more_queries(world, pickup):
    def queries(count):
        with CaptureQueriesContext(connection) as captured:
            log_trucks(
                world.factory, pickup, day=P, trucks=trucks_of([Decimal(1)] * count), **particulars(pickup, P)
            )
        return len(captured)

    queries(1)
    assert queries(15) == queries(2)


@pytest.mark.parametrize("language", ["en", "zh-hans"])
def test_every_template_names_its_columns_as_the_reader_does(language):
    for product in product_codes():
        with translation.override(language):
            content = download_blank("trucks", "csv", product).getvalue()
        columns = truck_columns(versions(product)[-1])
        headers = read_table("trucks.csv", content, columns).headers
        assert [headers[column.key] for column in columns] == content.decode("utf-8-sig").strip().split(",")
