import pytest

from delivery.positions.latest import latest_positions
from delivery.positions.models import Position
from tests.support.channels import Refused
from tests.support.steps import upload

HEAD = "date,contract,participant,purpose,long,short\n"
BOTH = HEAD + "2026-05-08,cu2605,C001,general,10,0\n2026-05-08,cu2605,C002,hedge,0,10\n"


def load(api, *texts, user="exchange"):
    files = [upload(f"p{index}.csv", text.encode("gbk")) for index, text in enumerate(texts)]
    answer = api.post(user, "positions", "import", {"files": files}).json()
    return answer.get("error") or [answer[name] for name in ("created", "updated", "unchanged")]


def held(on=None):
    return list(
        latest_positions("cu2605", on).values_list("participant__code", "purpose", "long_lots", "short_lots")
    )


def test_positions_are_seen_by_the_holder_its_member_and_the_exchange(portal):
    portal.do("exchange", "positions", "import", files=[upload("p.csv", BOTH.encode())])
    users = ("exchange", "member", "owner", "warehouse")
    assert [len(portal.list(user, "positions")) for user in users] == [2, 2, 1, 0]
    with pytest.raises(Refused):
        portal.do("member", "positions", "import", files=[upload("p.csv", BOTH.encode())])


def test_a_row_a_side_in_chinese_counts_arbitrage_as_general(api):
    rows = ("CU2605,C001,买,投机,10", "CU2605,C001,卖,投机,5", "CU2605,C001,买,套利,15", "sc2606,Z,买,投机,1")
    assert load(
        api, "交易日,合约,客户编码,买卖,投保,持仓量\n" + "".join(f"20260508,{row}\n" for row in rows)
    ) == [1, 0, 0]
    assert held() == [("C001", "general", 25, 5)]


def test_a_second_run_changes_nothing_and_a_correction_replaces_the_day(api):
    assert [load(api, BOTH), load(api, BOTH)] == [[2, 0, 0], [0, 0, 2]]
    assert load(api, HEAD + "2026-05-08,cu2605,C001,general,15,0\n") == [0, 2, 0]
    assert held() == [("C001", "general", 15, 0)]
    versions = api.read("owner2", Position.objects.get(purpose="hedge"))["versions"]
    assert [version["short_lots"] for version in versions] == [10, 0]


def test_files_uploaded_together_are_one_list(api):
    assert load(api, *(HEAD + line for line in BOTH.splitlines()[1:])) == [2, 0, 0]
    assert len(held()) == 2


def test_the_latest_day_stands_alone(api):
    load(api, BOTH + "2026-05-11,cu2605,C001,,5,0\n")
    assert held() == [("C001", "general", 5, 0)]
    assert len(held("2026-05-10")) == 2
    assert held("2026-05-07") == []


def test_one_bad_row_refuses_the_file(api):
    for row, message in {
        "2026-05-08,cu2606,NOBODY,,1,0": "has the code “NOBODY”",
        "2026-05-08,cu2606,W001,,1,0": "has the code “W001”",
        "2026-05-09,cu2606,C001,,1,0": "not a trading day",
        "2026-05-12,cu2606,C001,,1,0": "has not come yet",
        "2026-05-08,cu2604,C001,,1,0": "delivery ended",
        "2026-05-08,ru2612,C001,,1,0": "no contract for month 12",
        "2026-05-08,cu2606,C001,,-1,0": "from 0 to",
        "2026-05-08,cu2606,C001,,,": "gives no lots",
        "2026-05-08,cu2606,C001,fun,1,0": "The purpose is",
        "2026-05-08,cu2605,C001,,10,0": "also in row 2",
    }.items():
        refusal = load(api, BOTH + row)
        assert "Row 4" in refusal
        assert message in refusal
    assert "two pairs" in load(api, "date,contract,participant,lots\n2026-05-08,cu2605,C001,1\n")
    assert not Position.objects.exists()


def test_holders_by_name_under_a_title_that_gives_the_day_and_contract(api):
    text = "交易日：2026-05-08  合约：cu2605\n持有人,买持仓,卖持仓\n"
    text += "示例甲贸易有限公司,10,0\nC002 示例乙建材有限公司,0,10\n"
    assert load(api, text) == [2, 0, 0]
    assert sorted(held()) == [("C001", "general", 10, 0), ("C002", "general", 0, 10)]
