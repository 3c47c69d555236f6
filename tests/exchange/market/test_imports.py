import pytest

from exchange.market.models import ListedContract, Price
from tests.support.channels import Refused
from tests.support.shared import DATA, needs_exchange_data
from tests.support.steps import upload

GOOD = b"date,contract,settlement,volume\n2026-05-08,rb2605,3100,7\n"


def load(api, kind, *files, **inputs):
    answer = api.post("exchange", kind, "import", {"files": list(files), **inputs}).json()
    return answer.get("error") or [answer[name] for name in ("created", "updated", "unchanged")]


@needs_exchange_data
def test_the_exchanges_daily_file_imports_once(world, api):
    world.go_to("09-01", day_end=False)
    content = (DATA / "kx20260831.dat").read_bytes()
    assert load(api, "prices", upload("kx.dat", content)) == [238, 0, 0]
    assert load(api, "prices", upload("kx.dat", content)) == [0, 0, 238]
    assert load(api, "prices", upload("kx.dat", (DATA / "kx20160104.dat").read_bytes()))[0] > 0


@needs_exchange_data
def test_the_exchanges_contract_list_agrees_with_ours_for_2026(api):
    content = (DATA / "ContractBaseInfo20260202.dat").read_bytes()
    created, *_ = load(api, "contracts", upload("list.dat", content))
    assert load(api, "contracts", upload("list.dat", content)) == [0, 0, created]
    this_year = [row for row in api.list("owner", "contracts") if row["last_delivery_day"].startswith("2026")]
    assert [row["agrees_with_list"] for row in this_year] == [True] * 213


def test_a_contract_whose_listed_dates_differ_is_pointed_out(api):
    table = b"contract,last_trading_day,first_delivery_day,last_delivery_day\n"
    table += b"cu2607,2026-07-14,2026-07-15,2026-07-16\n"
    load(api, "contracts", upload("list.csv", table))
    assert api.read("owner", ListedContract.objects.get())["agrees_with_list"] is False


def test_a_corrected_price_keeps_its_history(api):
    load(api, "prices", upload("first.csv", GOOD))
    assert load(
        api, "prices", upload("second.csv", b"date,contract,settlement\n2026-05-08,rb2605,3105\n")
    ) == [0, 1, 0]
    price = api.read("owner", Price.objects.get())
    assert [(row["settlement"], row["source"]) for row in price["versions"]] == [
        ("3100.00", "first.csv"),
        ("3105.00", "second.csv"),
    ]
    assert price["volume"] == 7
    assert Price.history.first().history_user.username == "exchange"


@pytest.mark.parametrize(
    "content",
    [
        b"<!DOCTYPE html><html><body>404</body></html>",
        b'{"report_date": "20260508", "o_curinstrument": []}',
        GOOD.replace(b"05-08", b"05-12"),
        GOOD.replace(b"05-08", b"05-09"),
    ],
    ids=["error page", "no prices", "tomorrow", "a Saturday"],
)
def test_one_bad_file_is_refused_by_name_and_nothing_goes_in(portal, content):
    with pytest.raises(Refused, match=r"bad\.dat"):
        portal.do(
            "exchange", "prices", "import", files=[upload("good.csv", GOOD), upload("bad.dat", content)]
        )
    assert not Price.objects.exists()


def test_a_dry_run_counts_and_saves_nothing(api):
    assert load(api, "prices", upload("good.csv", GOOD), dry_run=True) == [1, 0, 0]
    assert not Price.objects.exists()
