"""A list's export is the file that a user most often has to hand."""

import pytest
from django.db import transaction
from django.utils import translation

from exchange.participants.access import Role
from exchange.participants.importing import ROLES
from receipts.counts.services import send_count
from receipts.moving_in.claims import CLAIMS
from receipts.moving_in.columns import STATES
from receipts.warrants.models import Claim, State, Warrant
from rulebook.errors import Refusal
from tests.support.importing import bring
from tests.support.steps import upload
from tests.support.warrants import standing, stock
from toolkit.actions.hooks import IMPORTERS
from toolkit.exports.lists import download_list
from toolkit.exports.registers import EXPORTERS
from toolkit.files import write_csv
from toolkit.files.cells import folded
from toolkit.files.choices import Choices, choosing
from toolkit.web.resources import RESOURCES
from warehouses.brands.importing import STANDINGS
from warehouses.brands.models import Brand, Standing

FILES = {
    "participants": "代码,名称,角色,所属会员,启用\nA1,示例停用货主,货主,M001,否\n",
    "facilities": "代码,名称,运营方,地区,地址\nA1,示例空库,W001,上海,示例路1号\n",
    "brands": "品种,生产企业,品牌,状态,生效日期,公告\nAD,示例合金,甲,注销,2026/1/5,示例1号\n"
    "铜,示例铜业,乙,注册,2027/1/5,\n",
    "warrants": "仓单号,品种,交割库,持有人,签发日期,品牌,质检日期,质权人,作为保证金,冻结机关\n"
    "FREE,铜,DEPOT,C001,2026/1/5,甲,2026/1/4,,,\nBANK,铜,DEPOT,C001,2026/1/5,,,B001,,\n"
    "MARGIN,铜,DEPOT,C001,2026/1/5,,,,是,\nCOURT,铜,DEPOT,C001,2026/1/5,,,,,示例法院\n",
    "prices": "日期,合约,结算价,成交量\n2026-05-08,cu2702,80000,10\n",
    "contracts": "合约,最后交易日,开始交割日,最后交割日\ncu2702,2027-02-15,2027-02-16,2027-02-17\n",
    "positions": "日期,合约,客户编码,投保,买持仓,卖持仓\n2026-05-08,cu2702,C001,套保,5,0\n",
}


@pytest.fixture(params=["en", "zh-hans"])
def language(request):
    return request.param


def listed(world, slug, language, **filters):
    [resource] = (one for one in RESOURCES.values() if one.model.slug == slug)
    with translation.override(language):
        return download_list(resource, resource.records(world.exchange).filter(**filters), "csv").getvalue()


def strange_headers(account):
    return [use.name for use in account.unread if not use.is_known]


def test_every_list_imports_again_unchanged(world, language):
    for kind, text in FILES.items():
        bring(world, kind, text)
        with choosing(Choices()) as choices:
            data = IMPORTERS[kind](
                world.exchange, files=[upload("list.csv", listed(world, kind, language))]
            ).data
        assert (kind, data["created"], data["updated"], data["skipped"]) == (kind, 0, 0, 0)
        assert data["unchanged"] > 0
        assert (strange_headers(choices.accounts[0]), choices.accounts[0].remarks) == ([], [])


def test_every_register_imports_again_with_no_note(world, language):
    for kind, text in FILES.items():
        bring(world, kind, text)
        with translation.override(language):
            content = b"".join(write_csv(EXPORTERS[kind].headers(), EXPORTERS[kind].rows()))
        data = bring(world, kind, content)
        assert (kind, data["created"], data["updated"], data["file_notes"]) == (kind, 0, 0, [])


def test_elsewhere_nothing_comes_in_free_or_registered(world, language):
    with transaction.atomic():
        for kind in ("brands", "warrants"):
            bring(world, kind, FILES[kind])
        brands = {name: listed(world, "brands", language, name=name) for name in "甲乙"}
        whole = listed(world, "warrants", language)
        unfrozen = listed(world, "warrants", language, number__in=["FREE", "BANK", "MARGIN"])
        transaction.set_rollback(True)
    bring(world, "brands", brands["甲"])
    assert Brand.objects.get(name="甲").listings.get().standing == "removed"
    with pytest.raises(Refusal, match="standing that it will have"):
        bring(world, "brands", brands["乙"])
    with pytest.raises(Refusal, match="needs the authority"):
        bring(world, "warrants", whole)
    bring(world, "warrants", unfrozen)
    assert dict(Warrant.objects.values_list("number", "claim")) == {
        "FREE": "",
        "BANK": "pledge",
        "MARGIN": "margin",
    }
    assert standing(["BANK"], "claimant__code") == [("B001",)]


def test_the_list_of_pieces_is_a_count_sheet(world, language):
    stock(world, pieces=1)
    stock(world, pieces=3, slot="")
    sheet = upload("pieces.csv", listed(world, "pieces", language))
    with choosing(Choices()) as choices:
        count = send_count(world.warehouse, facility=world.depot, product="CU", file=sheet)
    assert (count.state, count.row_count) == ("matched", 4)
    assert strange_headers(choices.accounts[0]) == []


@pytest.mark.parametrize(
    ("choices", "spellings"), [(State, STATES), (Claim, CLAIMS), (Standing, STANDINGS), (Role, ROLES)]
)
def test_every_value_is_understood_as_lists_word_it(language, choices, spellings):
    with translation.override(language):
        assert [spellings.get(folded(str(label))) for label in choices.labels] == choices.values
