"""A valid file, spoiled, is accepted or refused by the form that reads it. A refusal writes nothing."""

import csv
import json
from io import StringIO

import pytest
from django.core.files.base import ContentFile
from django.db import connection
from hypothesis import given
from hypothesis import strategies as st

from delivery.desk.overview import price_days
from portal.demo import goods
from portal.demo.cast import BRAND, PRODUCER
from tests.fuzz.effort import EXAMPLES, effort, undone
from tests.support.arrivals import approved, arrived
from tests.support.channels import path_of
from tests.support.pickups import agree
from tests.support.supervision import ordered
from tests.support.warrants import stock
from toolkit import clock
from toolkit.actions.hooks import IMPORTERS
from toolkit.forms.uploads import DataFileField
from toolkit.web.resources import RESOURCES

ODD_CELLS = [
    *("", " ", "-", "0", "-1", "0.0000001", "1e400", "NaN", "²", "１２", "1,5", "9" * 12, "9" * 19, "9" * 40),
    *("3000000000", "0001-01-01", "1999-12-31", "2089-12-31", "9999-12-31", "2026-02-30", "cu0001", "cu9912"),
    *(
        "a\x00b",
        "a/b",
        "..",
        "=1+1",
        "%(x)s {0}",
        "<b>",
        '"',
        "a\nb",
        "字" * 61,
        "字" * 300,
        "ß" * 20,
        "合计",
    ),
    *("AU", "FU", "MILL", "M001", "W001", "exchange", "factory", "是"),
    *("同上", "〃", "无", "已质押", "捆号", "合计 1捆"),
]
OFFICE_LINES = [
    *(
        "品种：铜",
        "品牌：无 生产日期：0001-01-01",
        "生产日期：9999-12-31",
        "车号：" + "字" * 200,
        "货位：a\x00b",
    ),
    *(
        "日期：2026-02-30",
        "持有人：C001,交割库,DEPOT",
        "到货日期：2089-12-31",
        "单位：克",
        "件数：" + "9" * 9,
    ),
    *(
        "合计：1捆，净重1e400吨",
        "小计,1,1,1,1,1",
        "甲 汇总,,,,0",
        ",,,,1",
        "1、注意事项如下",
        "同上,同上,同上",
    ),
]
KINDS = {}


def kind(slug, action):
    """Declares a function that gives the user, the record, the other inputs and a valid file."""
    return lambda valid: KINDS.setdefault(valid.__name__, (slug, action, valid))


def exported(api, name, rows=2):
    lines = api.client("exchange").get(f"/api/v1/exports/{name}.csv").getvalue().decode("utf-8-sig")
    return "\n".join(lines.splitlines()[: rows + 1])


def last_session():
    return price_days(clock.today())[1]


@kind("prices", "import")
def prices(world, api):
    day = last_session()
    return f"date,contract,settlement,volume,open interest\n{day},cu2702,78000,5,9\n{day},rb2702,3200,5,9", {}


@kind("prices", "import")
def daily_prices(world, api):
    row = {"PRODUCTID": "cu_f", "DELIVERYMONTH": "2702", "SETTLEMENTPRICE": 78000, "VOLUME": 5}
    return json.dumps({"report_date": f"{last_session():%Y%m%d}", "o_curinstrument": [row]}, indent=0), {}


@kind("contracts", "import")
def contracts(world, api):
    return "合约代码,到期日,开始交割日,最后交割日\ncu2612,20261215,20261216,20261217", {}


@kind("participants", "import")
def participants(world, api):
    return exported(api, "participants", 4).replace("C00", "C10"), {}


@kind("facilities", "import")
def facilities(world, api):
    return exported(api, "facilities").replace("DEPOT", "YARD"), {}


@kind("brands", "import")
def brands(world, api):
    return exported(api, "brands").replace(BRAND, "示例新牌"), {}


@kind("warrants", "import")
def warrants(world, api):
    [warrant] = stock(world, pieces=2, producer=PRODUCER)
    return exported(api, "warrants").replace(warrant.number, "OLD-1"), {}


@kind("positions", "import")
def positions(world, api):
    rows = (f"{last_session()},cu2702,{row}" for row in ("C001,general,0,20", "C002,hedge,20,0"))
    return "\n".join(["date,contract,participant,purpose,long,short", *rows]), {}


@kind("reductions", "new")
def reduction(world, api):
    world.publish_price("ni2702", last_session(), 120000)
    rows = "trader,lots,loss,gain,purpose\nA,70,12000,,general\nB,40,,9500,general\nC,90,,11000,hedge"
    return rows, {"contract": "ni2702", "day": last_session()}


@kind("stock-counts", "new")
def stock_count(world, api):
    [warrant] = stock(world, pieces=2)
    rows = f"件号,货位,重量(kg)\n{warrant}-1,A-01,12500\n{warrant}-2,B-02,12400\n,C-03,900"
    return rows, {"user": "warehouse", "facility": "DEPOT", "product": "CU"}


@kind("count-orders", "count")
def ordered_count(world, api):
    [warrant] = stock(world, pieces=2)
    rows = f"件号,货位,重量(kg)\n{warrant}-1,A-01,12500\n{warrant}-2,B-02,12400"
    return rows, {"user": "warehouse", "record": path_of(ordered(world))}


@kind("arrivals", "packing-list")
def packing_list(world, api):
    rows = goods.packing_list("CU", 1, "B").read().decode()
    return rows, {"user": "warehouse", "record": path_of(arrived(world, quantity=25))}


@kind("declarations", "log-arrival")
def truck_with_its_list(world, api):
    inputs = {"user": "warehouse", "record": path_of(approved(world)), "commit": True, "last": False}
    return goods.packing_list("CU", 1, "B").read().decode(), inputs | goods.register(world, "CU")


@kind("declarations", "precheck")
def precheck(world, api):
    described = goods.register(world, "CU")
    return goods.packing_list("CU", 1, "B").read().decode(), {"user": "owner", "product": "CU", **described}


@kind("pickups", "ship-many")
def trucks(world, api):
    pickup = agree(world, "HC", [1])
    rows = f"示例1,28.6,2026-05-10,5.75,\n示例2,28,2026-05-11,5.75,{pickup.items.get()}"
    return f"车号,净重(t),生产日期,厚度,仓单号\n{rows}", {"user": "factory", "record": path_of(pickup)}


def test_every_form_that_reads_a_file_is_here():
    reading = {
        (model.slug, action.name)
        for model, resource in RESOURCES.items()
        for action in resource.actions
        if any(isinstance(field, DataFileField) for field in action.form.base_fields.values())
    }
    assert len(reading) > len(IMPORTERS)
    assert reading <= {(slug, action) for slug, action, _valid in KINDS.values()}


def as_csv(rows):
    text = StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def with_cell(text, row, column, cell):
    """In a JSON file, which has one value a line, that line's value."""
    if text.startswith("{"):
        lines = text.splitlines()
        key, colon, value = lines[row].partition(": ")
        lines[row] = key + colon + json.dumps(cell) + "," * value.endswith(",") if colon else key
        return "\n".join(lines)
    rows = list(csv.reader(StringIO(text)))
    rows[row][column % len(rows[row])] = cell
    return as_csv(rows)


@st.composite
def spoiled(draw, text):
    row = draw(st.integers(1, len(text.splitlines()) - 1))
    cell = draw(st.sampled_from(ODD_CELLS) | st.text(max_size=12) | st.decimals().map(str))
    lines = with_cell(text, row, draw(st.integers(0, 40)), cell).splitlines()
    lines += draw(st.lists(st.sampled_from(text.splitlines()), max_size=1))
    for line in draw(st.lists(st.sampled_from(OFFICE_LINES), max_size=2)):
        lines.insert(draw(st.integers(0, len(lines))), line)
    if draw(st.integers(0, 5)) == 5:
        lines = [f"{line},{line}" for line in lines]
    content = "\n".join(lines).encode(draw(st.sampled_from(["utf-8", "gb18030", "utf-16"])), "replace")
    if draw(st.integers(0, 3)) == 3:
        start = draw(st.integers(0, len(content)))
        content = content[:start] + draw(st.binary(max_size=4)) + content[start + draw(st.integers(0, 30)) :]
    return content


def row_counts():
    tables = connection.introspection.django_table_names(only_existing=True)
    query = "SELECT " + ", ".join(f"(SELECT COUNT(*) FROM {table})" for table in sorted(tables))

    def count():
        with connection.cursor() as cursor:
            cursor.execute(query)
            return cursor.fetchone()

    return count


@pytest.mark.parametrize("name", KINDS)
def test_a_spoiled_file_is_accepted_or_refused(world, api, errors, name):
    slug, action, valid = KINDS[name]
    text, inputs = valid(world, api)
    user, record = inputs.pop("user", "exchange"), inputs.pop("record", slug)
    api.client(user)
    count = row_counts()
    before = count()

    def send(content):
        upload = {"files" if action == "import" else "file": ContentFile(content, "file.csv")}
        return api.post(user, record, action, inputs | upload)

    def check(content):
        with errors(name, content):
            status = send(content).status_code
            assert status in (200, 201, 400)
            assert status != 400 or count() == before

    with undone():
        response = send(text.encode())
        assert response.status_code in (200, 201), response.json()["error"]

    effort(quick=12, times=5)(given(spoiled(text))(check))()
    if EXAMPLES:
        is_json = text.startswith("{")
        places = range(len(text.splitlines()) if is_json else text.splitlines()[0].count(",") + 1)
        for place in places:
            for cell in ODD_CELLS:
                check(with_cell(text, place if is_json else -1, place, cell).encode())
        for line in () if is_json else OFFICE_LINES:
            check(f"{line}\n{text}".encode())
            check(f"{text}\n{line}\n".encode())


def test_a_code_that_outgrows_its_column_in_capitals_is_refused(api):
    file = ContentFile(f"code,name,role\n{'ß' * 20},示例,bank".encode(), "file.csv")
    response = api.post("exchange", "participants", "import", {"files": file})
    assert "at most 20 characters" in response.json()["error"]
