import io
from datetime import date

import pytest
import xlsxwriter

from rulebook.errors import Refusal
from tests.support.importing import LAYOUTS, bring, notes_of
from tests.support.world import START
from warehouses.brands.models import Brand

HEAD = "品种,生产企业,品牌"


def standing_of(name, day=START):
    listing = Brand.objects.get(name=name).listing_on(day)
    return listing and listing.standing


def test_the_samples(world):
    for name in ("status-column", "old-brand"):
        assert bring(world, "brands", LAYOUTS / f"register-{name}.csv")["file_notes"] == []
    assert (standing_of("松溪"), standing_of("东岗", date(1994, 3, 1))) == ("removed", "registered")


def test_standings_in_other_words(world):
    words = {"已注销": "removed", "已取消资格": "removed", "暂停交割": "suspended", "正常": "registered"}
    rows = "".join(f"阴极铜,示例铜业,示例{at},{word}\n" for at, word in enumerate(words))
    bring(world, "brands", f"{HEAD},当前资格状态\n{rows}")
    assert [standing_of(f"示例{at}") for at in range(len(words))] == list(words.values())


def test_a_list_column_alone_and_beside_a_standing(world):
    bring(world, "brands", f"{HEAD},类别\n铜,示例铜业,甲,注销\n")
    rows = "镍,示例镍业,乙,认可品牌,正常\n镍,示例镍业,丙,认可品牌,已注销\n铜,示例铜业,甲,注册品牌,\n"
    bring(world, "brands", f"{HEAD},类别,注册状态\n{rows}")
    assert [standing_of(name) for name in "甲乙丙"] == ["removed", "recognised", "removed"]
    with pytest.raises(Refusal, match="says otherwise"):
        bring(world, "brands", f"{HEAD},类别,注册状态\n铜,示例铜业,丁,注销品牌,正常\n")


def test_only_a_named_standing_brings_a_brand_back(world):
    head = f"{HEAD},状态,注册日期\n铜,示例铜业,甲"
    bring(world, "brands", f"{head},注销,2026/3/1\n")
    for cells in (",", "-,", "/,2026/4/1", ",1994/3/1"):
        data = bring(world, "brands", f"{head},{cells}\n")
        assert data["unchanged"] == 1
        assert "stays suspended or struck off" in notes_of(data)
    with pytest.raises(Refusal, match="Name the list"):
        bring(world, "brands", f"{head},正常,\n")
    assert (standing_of("甲"), standing_of("甲", date(2020, 1, 1))) == ("removed", None)


def test_a_striking_off_that_a_later_listing_outlasts_is_named(world):
    bring(world, "brands", f"{HEAD}\n铜,示例铜业,甲\n")
    data = bring(world, "brands", f"{HEAD},状态,注册日期\n铜,示例铜业,甲,注销,1994/3/1\n")
    assert "still on its list today" in notes_of(data)


def test_an_unread_standing_holds_the_list_back(world):
    for text in (
        f"注销品牌名单\n{HEAD}\n铜,示例铜业,甲\n",
        f"注销品牌名单\n{HEAD},状态\n铜,示例铜业,甲,\n",
        f"品牌注销情况表\n{HEAD},类别\n铜,示例铜业,甲,注册品牌\n",
        f"{HEAD},备注\n铜,示例铜业,甲,2025年已注销\n",
        f"{HEAD},注销日期\n铜,示例铜业,甲,2025/1/2\n",
    ):
        with pytest.raises(Refusal, match="a state or standing"):
            bring(world, "brands", text, dry_run=True)
    bring(world, "brands", f"注销品牌名单\n{HEAD},状态\n铜,示例铜业,甲,已注销\n")
    assert standing_of("甲") == "removed"


def test_a_sheets_name_may_be_all_that_gives_the_standing(world):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        for title, name in (("注册品牌", "甲"), ("注销品牌", "乙")):
            sheet = book.add_worksheet(title)
            sheet.write_row(0, 0, HEAD.split(","))
            sheet.write_row(1, 0, ["铜", "示例铜业", name])
    with pytest.raises(Refusal, match="name of sheet “注销品牌”"):
        bring(world, "brands", content.getvalue())
    for name, created in (("注销品牌", 1), ("注销品牌!name", 2)):
        assert (
            bring(world, "brands", content.getvalue(), dry_run=True, **{name: "ignore"})["created"] == created
        )


def test_values_given_once_and_in_the_title(world):
    text = "品种：铝锭  生效日期：1998年5月4日\n生产企业,商标\n示例甲铝业,甲\n,乙\n示例丙铝业,丙\n,丁\n"
    bring(world, "brands", text)
    found = Brand.objects.filter(name__in=["乙", "丁"]).order_by("pk")
    assert list(found.values_list("product", "producer", "listings__effective_from")) == [
        ("AL", "示例甲铝业", date(1998, 5, 4)),
        ("AL", "示例丙铝业", date(1998, 5, 4)),
    ]


@pytest.mark.parametrize(("name", "notice"), [("甲（已注销）", ""), ("甲", "关于取消甲牌注册资格的公告")])
def test_a_standing_in_the_name_or_the_notice_is_not_passed_over(world, name, notice):
    with pytest.raises(Refusal, match="standing"):
        bring(world, "brands", f"{HEAD},公告\n铜,示例铜业,{name},{notice}\n")
