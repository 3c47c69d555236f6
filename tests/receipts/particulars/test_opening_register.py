import csv
from io import StringIO

import pytest

from rulebook.errors import Refusal
from tests.support.importing import bring, notes_of
from tests.support.particulars import gaps, stated

HEADER = "仓单号,品种,交割库,持有人,签发日期,牌号,品牌"
FULL = f"""{HEADER},保管人,存货人,存货人住所,包装,件数,唛头,仓储费率,填发人,填发地
OLD-1,锡,DEPOT,C002,2025/1/2,Sn99.90A,示例牌,示例旧仓储公司,C001,示例旧路3号,钢带,2,示例唛,1.5,示例经办人,上海
OLD-2,锡,DEPOT,C002,2025/1/2,Sn99.90A,示例牌,,,,,,,,,
"""
IN_THE_FILE = {
    "keeper": "示例旧仓储公司",
    "depositor_name": "示例甲贸易有限公司",
    "depositor_address": "示例旧路3号",
    "packaging": "钢带",
    "piece_count": "2",
    "marks": "示例唛; brand 示例牌",
    "storage_fee": "1.5 CNY/t a day",
    "issued_by": "示例经办人",
    "issued_at": "上海",
}


def exported(api, kind):
    return b"".join(api.client("exchange").get(f"/api/v1/exports/{kind}.csv")).decode("utf-8-sig")


def test_a_register_brings_what_it_states_and_the_rest_is_a_gap(world, api):
    bring(world, "warrants", FULL)
    assert stated(api, "OLD-1").items() >= IN_THE_FILE.items()
    assert gaps(api, "OLD-1") == {"seal": "keeper", "place": "exchange"}
    assert "depositor_name" not in stated(api, "OLD-2")
    assert gaps(api, "OLD-2")["depositor_address"] == "keeper"
    assert any(
        "moved in lack" in text and "Depositor's name" in text for text in world.notices(world.warehouse)
    )


def test_an_export_carries_them_to_another_register(world, api):
    bring(world, "warrants", FULL)
    bring(world, "warrants", f"{HEADER},件号,件重,袋数\nOLD-3,镍,DEPOT,C001,2025/1/2,Ni9996,示例牌,P1,6,3\n")
    file = exported(api, "warrants")
    again = bring(world, "warrants", file)
    assert (again["unchanged"], "other particulars" in notes_of(again)) == (3, False)
    bring(world, "warrants", file.replace("OLD-", "NEW-").replace("P1", "P2"))
    for number in "12":
        assert stated(api, f"NEW-{number}") == stated(api, f"OLD-{number}")
    assert api.read("owner", "warrants/NEW-3")["piece_count"] == 3


def test_a_later_file_alters_no_particulars_and_says_so(world, api):
    bring(world, "warrants", FULL)
    assert "other particulars, which stay" in notes_of(bring(world, "warrants", FULL.replace("钢带", "木箱")))
    assert stated(api, "OLD-1")["packaging"] == "钢带"


@pytest.mark.parametrize(("old", "new", "words"), [(",2,", ",0,", "件数"), (",1.5,", ",-1,", "仓储费率")])
def test_a_senseless_figure_is_refused(world, old, new, words):
    with pytest.raises(Refusal, match=words):
        bring(world, "warrants", FULL.replace(old, new))


def test_participants_bring_their_addresses_and_a_blank_clears_none(world, api):
    bring(world, "participants", "代码,名称,角色,注册地址\nC009,示例丙公司,货主,示例路9号\n")
    bring(world, "participants", "代码,名称,角色\nC009,示例丙有限公司,货主\n")
    api.do("exchange", "participants/C009", "edit", natural_person=False)
    rows = {row["code"]: row for row in csv.DictReader(StringIO(exported(api, "participants")))}
    assert rows["C009"]["address"] == "示例路9号"
