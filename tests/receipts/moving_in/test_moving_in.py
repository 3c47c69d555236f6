from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import translation

from exchange.participants.models import Participant
from receipts.moving_in import importing
from receipts.pledges.models import Pledge
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from tests.support.channels import Refused
from tests.support.steps import upload
from tests.support.warrants import standing
from tests.support.world import START, as_day
from toolkit.actions.hooks import IMPORTERS
from warehouses.brands.checks import find_brand
from warehouses.facilities.models import Facility
from warehouses.pieces.models import Piece

FILES = {
    "participants": (
        "代码,名称,角色,所属会员,自然人\nc9,示例丙,货主,M9,否\nM9,示例期货九,会员,,\nW9,示例仓储九,仓库,,\n"
    ),
    "facilities": (
        "代码,名称,运营方,地区,品种,核定库容(吨)\nD9,示例九库,W9,上海,铜,5000\nD9,示例九库,W9,上海,au,3\n"
    ),
    "brands": (
        "品种,生产企业,品牌,状态,生效日期\n铜,示例铜业,示例,暂停,2026/3/1\nCU,示例铜业,示例,,2020/1/1\n"
    ),
    "warrants": (
        "仓单号,品种,交割库,持有人,签发日期,件号,件重(kg),质权人,冻结机关,冻结至,文号\n"
        "A1,铜,D9,C9,2025/1/2,001,12400,B001,,,示例质1\n"
        "A1,铜,D9,C9,2025/1/2,002,12500,,,,\n"
        "A2,铜,D9,C9,2025/1/2,,,B001,,,示例质1\n"
        "A3,黄金,D9,C9,2025/1/2,G1,3.0105,,示例法院,2026/5/12,示例执1\n"
    ),
}
HEAD = "number,product,facility,holder,issued_on"


def load(world, kind, text, **options):
    return IMPORTERS[kind](world.exchange, files=[upload("list.csv", text.encode("gbk"))], **options).data


def test_a_warehouse_moves_in_and_a_second_run_changes_nothing(portal, world):
    for kind, text in FILES.items():
        portal.do("exchange", kind, "import", files=[upload("list.csv", text.encode("gbk"))])
    assert Participant.objects.get(code="C9").member.code == "M9"
    assert Facility.objects.get(code="D9").capacity_on("AU", START).approved == 3_000_000
    brand = find_brand("CU", "示例铜业", "示例")
    assert [brand.listing_on(as_day(day)).standing for day in ("02-28", "03-01")] == [
        "registered",
        "suspended",
    ]
    assert sorted(standing(["A1", "A2", "A3"], "number", "weight", "claim")) == [
        ("A1", Decimal("24.9"), "pledge"),
        ("A2", 25, "pledge"),
        ("A3", Decimal("3010.5"), "freeze"),
    ]
    assert {piece.number for piece in Piece.objects.all()} == {"001", "002", "G1"}
    for (kind, text), rows in zip(FILES.items(), (3, 2, 2, 3), strict=True):
        assert load(world, kind, text) == {
            "created": 0,
            "updated": 0,
            "unchanged": rows,
            "skipped": 0,
            "errors": [],
        }

    portal.do("bank", Pledge.objects.get(count=2, quantity=50), "release")
    world.go_to("05-13")
    assert not Warrant.objects.exclude(claim="")


def test_registers_are_updated_by_their_keys(world):
    assert load(world, "participants", "code,name,role\nC001,示例新名,owner\n")["updated"] == 1
    assert Participant.objects.get(name="示例新名").member.code == "M001"
    text = "code,name,operator,region,product,capacity,effective from\n"
    text += "DEPOT,示例江湾库,W001,上海,CU,7,2026-06-01\n"
    assert load(world, "facilities", text)["updated"] == 1
    assert [world.depot.capacity_on("CU", as_day(day)).approved for day in ("05-31", "06-01")] == [50_000, 7]


BAD = {
    "participants": (
        "code,name,role,member\nN0,甲,owner,",
        {
            "N0,甲,owner,": "Row 2 already",
            "N 1,甲,owner,": "letters",
            "N2,甲,king,": "one of",
            "N3,甲,owner,M7": "Import it first",
            "N4,甲,bank,M001": "Only an owner",
            "C002,甲,bank,": "never changes",
            "N5,甲,exchange,": "one exchange",
            f"N6,{'甲' * 121},bank,": "120",
        },
    ),
    "facilities": (
        "code,name,operator,region,product,approved\nN0,甲,W001,沪,CU,1",
        {
            "N0,乙,W001,沪,AL,1": "another name",
            "N1,甲,C001,沪,,": "neither",
            "N2,甲,W001,沪,CU,": "needs both",
            "N3,甲,F001,沪,RB,1": "daily capacity",
            "N4,甲,W001,沪,CU,-1": "from 0",
            "MILL,甲,W001,沪,,": "another operator",
        },
    ),
    "brands": ("product,producer\nCU,甲", {"cu,甲": "Row 2 already", "FU,甲": "no list", "XX,甲": "one of"}),
    "warrants": (
        f"{HEAD},weight,valid_through,piece,piece_weight,pledged_to,frozen_by\nN0,CU,DEPOT,C001,2026-01-05,,,P1,25,,",
        {
            "N1,CU,DEPOT,C001,2026-01-05,,,P1,25,,": "Row 2 has the same piece",
            "N2,CU,DEPOT,C001,2026-01-05,25.6,,,,,": "25 ± 0.5",
            "N3,CU,DEPOT,C001,2026-01-05,25,,P3,24.9,,": "add up to 24.9",
            "N4,CU,MILL,C001,2026-01-05,,,,,,": "never approved",
            "N5,CU,DEPOT,W001,2026-01-05,,,,,,": "can hold",
            "N6,CU,DEPOT,C001,2026-05-12,,,,,,": "to 2026-05-11",
            "N7,RB,DEPOT,C001,2026-01-05,,,,,,": "production date is needed",
            "N8,RB,MILL,C001,2026-01-05,,2030-01-01,,,,": "gives 2026-07-04",
            "N9,CU,DEPOT,C001,2026-01-05,,,,,B001,是": "needs the authority",
            "NA,CU,DEPOT,C001,2026-01-05,,,,,C002,": "a bank",
            "NB,CU,DEPOT,C001,2026-01-05,25.0000001,,,,,": "6 decimals",
            "NC,CU,DEPOT,C001,soon,,,,,,": "soon",
        },
    ),
}


@pytest.mark.parametrize("kind", BAD)
def test_every_problem_is_named_with_its_row_and_nothing_is_saved(world, kind):
    good, bad = BAD[kind]
    with pytest.raises(Refusal) as refusal:
        load(world, kind, "\n".join([good, *bad, ""]))
    found = {problem.row: str(problem) for problem in refusal.value.problems[1:]}
    assert list(found) == list(range(3, 3 + len(bad)))
    assert [text for text, words in zip(found.values(), bad.values(), strict=True) if words not in text] == []
    assert load(world, kind, good + "\n")["created"] == 1


def test_what_differs_is_named_in_the_readers_language(world):
    load(world, "warrants", f"{HEAD}\nA1,CU,DEPOT,C001,2026-01-05\n")
    with translation.override("zh-hans"), pytest.raises(Refusal, match="持有人, 签发日期"):
        load(world, "warrants", f"{HEAD}\nA1,CU,DEPOT,C002,2026-01-06\n")


def test_an_import_never_alters_a_warrant_or_takes_its_pieces(world):
    head = f"{HEAD},piece,piece weight\n"
    load(world, "warrants", head + "A1,CU,DEPOT,C001,2026-01-05,P1,25\n")
    for rows, why in (
        ("A1,CU,DEPOT,C002,2026-01-05,P1,25", "other values for: holder"),
        ("A2,CU,DEPOT,C001,2026-01-05,P1,25", "already in stock"),
        ("A2,CU,DEPOT,C001,2026-01-05,P2,12\nA2,CU,DEPOT,C002,2026-01-05,P3,13", "Row 2 gives"),
        ("A2,CU,DEPOT,C001,2026-01-05,,\nA2,CU,DEPOT,C001,2026-01-05,,", "one row"),
    ):
        with pytest.raises(Refusal, match=why):
            load(world, "warrants", f"{head}{rows}\n")


def test_old_stock_comes_in_as_spot_and_cancelled_warrants_are_skipped(world):
    text = f"{HEAD},goods date,state\nA1,RB,DEPOT,C001,2020-01-05,2020-01-01,\n"
    text += "A2,CU,DEPOT,GONE,2020-01-05,,已注销\n"
    assert load(world, "warrants", text)["skipped"] == 1
    assert standing(["A1", "A2"], "state", "valid_through") == [("spot", as_day("2020-03-31"))]


def test_only_the_exchange_imports(api):
    for kind, text in FILES.items():
        with pytest.raises(Refused, match="exchange staff"):
            api.do("warehouse", kind, "import", files=[upload("list.csv", text.encode())])


def test_warrants_go_in_by_the_batch_and_a_late_problem_undoes_them_all(world, monkeypatch):
    monkeypatch.setattr(importing, "KEYS_A_QUERY", 200)
    text = f"{HEAD},pledged to\n" + "".join(f"A{n},CU,DEPOT,C001,2026-01-05,B001\n" for n in range(400))
    with pytest.raises(Refusal, match="Row 402"):
        load(world, "warrants", text + "Z,CU,DEPOT,NOBODY,2026-01-05,\n")
    with CaptureQueriesContext(connection) as queries:
        assert load(world, "warrants", text)["created"] == Pledge.objects.get().count == 400
    assert len(queries) < 60


def test_a_piece_cannot_come_in_twice_by_leaving_out_its_batch_or_respelling_its_producer(world):
    def bring(*rows):
        lines = [f"{number},CU,DEPOT,C001,2025/1/2,001,25,{names}\n" for number, names in rows]
        return load(world, "warrants", f"{HEAD},piece,piece_weight,producer,batch\n{''.join(lines)}")

    with pytest.raises(Refusal, match="Another row has this number"):
        bring(("A1", "Shili,L1"), ("A2", "Shili,"))
    bring(("A1", "Shili,L1"))
    for names in ("Shili,", ",L1", ",", "SHILI,l1"):
        with pytest.raises(Refusal, match="already in stock"):
            bring(("A2", names))
    assert bring(("A2", "Shili,L2"), ("A3", "Other,L1"))["created"] == 2
