import json
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command

from exchange.participants.services import add_participant
from receipts.freezes.models import Freeze
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from tests.support.importing import LAYOUTS, bring, notes_of
from tests.support.steps import upload
from tests.support.warrants import standing

HEAD = "仓单号,品种,交割库,持有人,签发日期"
ROW = "A1,铜,DEPOT,C001,2026/1/5"
BANK, COURT = "B001", "示例法院"


def one(world, headers, cells, title="", **options):
    return bring(world, "warrants", f"{title}\n{HEAD},{headers}\n{ROW},{cells}\n", **options)


def test_the_samples(world):
    world.go_to("09-02", day_end=False)
    for name in ("claim-column", "weight-column", "placeholder"):
        assert bring(world, "warrants", LAYOUTS / f"register-{name}.csv")["file_notes"] == []
    assert list(Warrant.objects.order_by("number").values_list("number", "weight", "claim")) == [
        ("OLD-11", 25, "pledge"),
        ("OLD-12", 25, ""),
        ("OLD-31", Decimal("24.612"), ""),
        ("OLD-51", 25, ""),
        ("OLD-52", 25, "freeze"),
    ]
    assert standing(["OLD-11"], "claimant__code") == [(BANK,)]
    assert Freeze.objects.get().authority == "示例区人民法院"


def test_claims_in_every_wording(world):
    claims = {
        f"是,{BANK},否,,,有效": "pledge",
        "已质押,示例银行,未冻结,未冻结,质押,": "pledge",
        f",{BANK} 示例银行,,-,,质押": "pledge",
        f"否,否,是,{COURT},,": "freeze",
        f"0,0,,{COURT},已冻结,冻结": "freeze",
        ",,,,已作为保证金,": "margin",
        "未质押,未质押,否,否,正常,正常": "",
        "/,无,—,0,-,/": "",
    }
    rows = "".join(f"N{at},铜,DEPOT,C001,2026/1/5,{cells}\n" for at, cells in enumerate(claims))
    data = bring(world, "warrants", f"{HEAD},是否质押,质押权人,是否冻结,冻结机关,占用情况,状态\n{rows}")
    assert data["file_notes"] == []
    found = Warrant.objects.order_by("number").values_list("claim", "state")
    assert list(found) == [(claim, "live") for claim in claims.values()]


def test_a_claim_that_is_not_whole_or_is_denied_is_refused(world):
    for headers, cells, why in (
        ("是否质押", "是", "needs its bank"),
        ("质权人", "是", "needs its bank"),
        ("状态", "质押", "needs its bank"),
        ("占用情况", "已冻结", "needs the authority"),
        ("冻结机关", "是", "needs the authority"),
        ("是否冻结,冻结机关", "是,未冻结", "needs the authority"),
        ("是否质押,质权人", f"否,{BANK}", f"是否质押 is “否”. But “质权人” is “{BANK}”"),
        ("是否冻结,冻结机关", f"否,{COURT}", "But “冻结机关”"),
        ("占用情况,质权人", f"未占用,{BANK}", "But “质权人”"),
        ("占用情况,作为保证金", "保证金,否", "But “占用情况”"),
        ("状态,质权人", f"充抵,{BANK}", "only one claim"),
        ("状态,质权人", f"冻结,{BANK}", "needs the authority"),
        ("是否质押", "部分", "yes or no"),
        ("占用情况", "另案", "one of these"),
        ("占用情况", "转让中", "open case"),
        ("占用权利人", BANK, "which claim"),
    ):
        with pytest.raises(Refusal, match=why):
            one(world, headers, cells)


def test_a_free_row_differs_from_a_pledged_warrant(world):
    one(world, "质权人", BANK)
    assert one(world, "是否质押", "是")["unchanged"] == 1
    with pytest.raises(Refusal, match="other values for: claim"):
        one(world, "是否质押", "否")


def test_what_may_decide_title_holds_the_register_back_until_dismissed(world):
    for headers, cells, title, name in (
        ("融资方", BANK, "", "融资方"),
        ("备注", "已质押给示例银行", "", "备注"),
        ("结算吨位", "24.612", "", "结算吨位"),
        ("实际重量,仓单重量", "24.9,24.612", "", "仓单重量"),
        ("货位", "A", "仓单质押情况表", "A1"),
        ("质权人", "", "质押仓单清单", "A1"),
        ("质权人", BANK, "仓单质押及冻结情况表", "A1"),
        ("质权人", "", "注：A1 已质押", "A1"),
    ):
        with pytest.raises(Refusal, match=f"“{name}”"):
            one(world, headers, cells, title, dry_run=True)
        assert one(world, headers, cells, title, dry_run=True, **{name: "ignore"})["created"] == 1


def test_a_title_that_the_rows_answer_is_harmless(world):
    for headers, cells, title in (
        ("是否质押", "否", "仓单质押情况表"),
        ("质权人,冻结机关", ",", "2026年5月仓单质押及冻结情况一览表"),
        ("质权人", BANK, "质押仓单清单"),
    ):
        assert title in notes_of(one(world, headers, cells, title, dry_run=True))


def test_the_gate_is_listed_with_the_rows_problems(world):
    with pytest.raises(Refusal, match=r"(?s)Row 3.*NOBODY.*“融资方” was not read"):
        bring(world, "warrants", f"{HEAD},融资方\n{ROW},{BANK}\nA2,铜,DEPOT,NOBODY,2026/1/5,\n")


ODD = f"{HEAD},融资方,结算吨位\n{ROW},{BANK},24.612\n"


def test_the_api_assigns_and_remembers(api):
    def send(text, **inputs):
        return api.post(
            "exchange", "warrants", "import", {"files": [upload("a.csv", text.encode())], **inputs}
        )

    refused = send(ODD, dry_run=True)
    assert refused.status_code == 400
    assert [use["suggests"] for use in refused.json()["reading"][0]["columns"][-2:]] == ["claim", "weight"]
    assert (
        send(ODD, columns=json.dumps({"融资方": "pledged_to", "结算吨位": "weight"})).json()["created"] == 1
    )
    assert send(ODD.replace("A1", "A2")).json()["created"] == 1
    assert standing(["A1", "A2"], "claim", "weight") == [("pledge", Decimal("24.612"))] * 2


def test_the_command_assigns_and_dismisses(world, tmp_path):
    path = tmp_path / "a.csv"
    path.write_text(ODD, encoding="utf-8")
    with pytest.raises(CommandError, match="结算吨位"):
        call_command("import", "warrants", path, "--column", "融资方=pledged_to")
    call_command("import", "warrants", path, "--column", "融资方=pledged_to", "--ignore", "结算吨位")
    assert standing(["A1"], "claim", "weight") == [("pledge", 25)]


def test_values_given_once_and_in_the_title(world):
    text = (
        "品种：电解铜  交割库：示例江湾库  品牌：云岭\n仓单号,货主,签发日期,捆号,捆重,质权人\n"
        f"A1,示例甲贸易有限公司,2026/1/5,1,12.4,{BANK}\n,,,2,12.5,\n"
        "A2,C002,同上,3,12.6,\n,,,4,12.5,\n合计 2 张,,,4捆,50,\n"
    )
    bring(world, "warrants", text)
    assert standing(
        ["A1", "A2"], "product", "facility__code", "brand", "holder__code", "weight", "claim"
    ) == [
        ("CU", "DEPOT", "云岭", "C001", Decimal("24.9"), "pledge"),
        ("CU", "DEPOT", "云岭", "C002", Decimal("25.1"), ""),
    ]
    with pytest.raises(Refusal, match="3 张"):
        bring(world, "warrants", text.replace("2 张", "3 张"))


def test_later_rows_may_leave_the_warrants_columns_blank_without_a_note(world):
    text = f"{HEAD},品牌,件号,件重\n{ROW},云岭,1,12.4\n{ROW},,2,12.5\n"
    assert bring(world, "warrants", text)["file_notes"] == []


def test_a_name_must_fit_exactly_one(world):
    for code, role in (("T1", "owner"), ("T2", "owner"), ("T3", "warehouse")):
        add_participant(world.exchange, code=code, name="示例同名（上海）公司", role=role)
    for old, new, why in (
        ("C001", "示例同名(上海)公司", "several: T1 示例同名（上海）公司, T2 示例同名（上海）公司. "),
        ("C001", "示例甲", "like it: C001 示例甲贸易有限公司"),
        ("C001", "C002 示例甲贸易有限公司", "Nothing in the register"),
        ("铜", "橡胶", "several: BR, RU"),
    ):
        with pytest.raises(Refusal, match=why):
            bring(world, "warrants", f"{HEAD}\n{ROW.replace(old, new)}\n")
    bring(world, "warrants", f"{HEAD}\n{ROW.replace('C001', 'T2 示例同名(上海)公司')}\n")
    assert standing(["A1"], "holder__code") == [("T2",)]


def test_a_cell_that_is_read_but_not_kept_is_named(world):
    for headers, cells, note in (
        ("批号", "L1", "Rows 3: “批号” was not used"),
        ("作为保证金,文号", "是,示例1号", "“文号” was not used"),
        ("状态", "已注销", "cancelled, and was skipped"),
    ):
        assert note in notes_of(one(world, headers, cells, dry_run=True))


@pytest.mark.parametrize("bank", [BANK, "示例银行"])
def test_an_unread_column_that_names_a_bank_holds_the_file_back(world, bank):
    with pytest.raises(Refusal, match="“对方” was not read, but may give a pledge"):
        one(world, "对方", bank)
    assert one(world, "对方", "C002")["created"] == 1


def test_a_remembered_dismissal_covers_no_new_pledge(api):
    def send(number, bank, **inputs):
        file = upload("list.csv", f"{HEAD},押于\n{number},铜,DEPOT,C001,2026/1/5,{bank}\n".encode())
        return api.post("exchange", "warrants", "import", {"files": [file], **inputs}).json()

    assert send("A1", "否", columns=json.dumps({"押于": "ignore"}))["created"] == 1
    assert send("A2", "否")["created"] == 1
    assert "may give a pledge" in send("A3", "工行")["error"]


def test_a_claim_written_after_the_slot_holds_the_file_back(world):
    with pytest.raises(Refusal, match=r"“A-01（已质押）” under “货位”.*dismiss “货位 3”"):
        one(world, "货位", "A-01（已质押）")
    assert one(world, "货位", "A-01（已质押）", **{"货位 3": "ignore"})["created"] == 1
