import csv
import io

import pytest
from django.core.files.base import ContentFile
from django.core.management import CommandError, call_command
from django.db import transaction
from django.utils import translation

from exchange.participants.models import Participant
from portal.demo.cast import party_of
from receipts.pledges.services import offer as offer_pledge
from receipts.transfers.services import offer as offer_transfer
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from tests.support.warrants import stock
from toolkit.actions.hooks import IMPORTERS
from toolkit.actors import SYSTEM
from toolkit.exports.registers import EXPORTERS

REGISTER = {
    "participants": "代码,名称,角色,所属会员\nN1,=示例货主,货主,N2\nN2,示例会员,会员,\nN3,示例仓库,仓库,\n"
    "N4,示例银行,银行,\n",
    "facilities": "代码,名称,运营方,地区,品种,核定库容\n007,示例库,N3,上海,锡,900\n"
    "007,示例库,N3,上海,AU,90000\n"
    "008,示例空库,N3,上海,,\n",
    "brands": "品种,生产企业,品牌,状态,生效日期\n锡,示例锡业,示例,注册,2026-01-05\n"
    "锡,示例锡业,示例,暂停,2026-03-02\n",
    "warrants": "仓单号,品种,交割库,持有人,签发日期,件号,件重,成色,质权人,作为保证金,冻结机关,文号\n"
    "OLD-1,锡,007,N1,2026/1/5,001,1.004,,N4,,,质1\nOLD-1,锡,007,N1,2026/1/5,002,0.998,,,,,\n"
    "OLD-2,锡,007,N1,2026/1/5,,,,,,示例法院,冻1\nOLD-3,AU,007,N1,2026/1/5,G1,2999.7,99.99,,是,,\n",
}
LISTS = {
    "contracts": "合约,最后交易日,开始交割日,最后交割日\ncu2702,2027-02-15,2027-02-16,2027-02-17\n",
    "positions": "日期,合约,客户编码,投保,买持仓,卖持仓\n2026-09-01,cu2702,N1,套保,5,0\n",
}
variants = pytest.mark.parametrize(
    ("language", "extension"), [("en", "csv"), ("en", "xlsx"), ("zh-hans", "csv"), ("zh-hans", "xlsx")]
)


def load(kind, content):
    return IMPORTERS[kind](SYSTEM, files=[ContentFile(content, "file")]).data


def exported(folder, kind, language="en", extension="csv"):
    path = folder / f"{kind}.{extension}"
    with translation.override(language):
        call_command("export", kind, output=path)
    return path.read_bytes()


@variants
def test_every_kind_imports_again_unchanged(demo, tmp_path, language, extension):
    for kind, text in (REGISTER | LISTS).items():
        load(kind, text.encode())
    assert EXPORTERS.keys() == IMPORTERS.keys()
    for kind in IMPORTERS:
        tally = load(kind, exported(tmp_path, kind, language, extension))
        assert (kind, tally["created"], tally["updated"], tally["skipped"]) == (kind, 0, 0, 0)
        assert tally["unchanged"] > 0


@variants
def test_the_register_moves_to_an_installation_without_it(world, tmp_path, language, extension):
    with transaction.atomic():
        for kind, text in REGISTER.items():
            load(kind, text.encode())
        before = {kind: exported(tmp_path, kind) for kind in REGISTER}
        files = {kind: exported(tmp_path, kind, language, extension) for kind in REGISTER}
        transaction.set_rollback(True)
    assert not Warrant.objects.exists()
    for kind, content in files.items():
        assert load(kind, content)["created"] > 0
    for kind, content in before.items():
        assert sorted(exported(tmp_path, kind).splitlines()) == sorted(content.splitlines())
    assert sorted(Warrant.objects.values_list("claim", flat=True)) == ["freeze", "margin", "pledge"]


def test_a_case_that_the_file_cannot_carry_is_named_and_refused_elsewhere(world, tmp_path, capsys):
    with transaction.atomic():
        sold, offered, _free = stock(world, count=3)
        cases = [
            offer_transfer(world.owner, warrants=[sold], buyer=party_of(world.owner2)),
            offer_pledge(world.owner, warrants=[offered], bank=party_of(world.bank), reference="示例"),
        ]
        content = exported(tmp_path, "warrants")
        assert load("warrants", content)["unchanged"] == 3
        transaction.set_rollback(True)
    assert "Warrants held by an open case: 2." in capsys.readouterr().err
    with pytest.raises(Refusal) as refused:
        load("warrants", content)
    for case, problem in zip(cases, refused.value.problems[1:], strict=True):
        assert f"held by {case.number}" in str(problem.message)
    assert not Warrant.objects.exists()


def test_standard_output_is_in_the_active_language(world, capsysbinary):
    stock(world)
    with translation.override("zh-hans"):
        call_command("export", "warrants")
    [row] = csv.DictReader(io.StringIO(capsysbinary.readouterr().out.decode("utf-8-sig")))
    assert (row["状态"], row["保税"], row["数量"], row["单位"]) == ("有效", "否", "25", "吨")


def test_a_suspended_holders_warrants_import_again(world, tmp_path):
    [warrant] = stock(world)
    Participant.objects.filter(pk=warrant.holder_id).update(active=False)
    assert load("warrants", exported(tmp_path, "warrants"))["unchanged"] == 1


@pytest.mark.parametrize("name", ["prices.pdf", "missing/prices.csv"])
def test_a_bad_output_name_writes_nothing(world, tmp_path, name):
    with pytest.raises(CommandError, match=r"\.xlsx|no folder"):
        call_command("export", "prices", output=tmp_path / name)
    assert list(tmp_path.iterdir()) == []


def test_only_the_exchange_downloads_a_whole_register(world, pages):
    [warrant] = stock(world)
    for client, root in ((pages.browser, ""), (pages.client, "/api/v1")):
        assert client("owner").get(f"{root}/exports/warrants.csv").status_code == 403
        assert warrant.number.encode() in client("exchange").get(f"{root}/exports/warrants.csv").getvalue()
