import pytest

from exchange.participants.models import Participant
from rulebook.errors import Refusal
from tests.support.importing import bring


def newcomers(*fields):
    return list(Participant.objects.filter(code__startswith="N").order_by("code").values_list(*fields))


def test_members_by_name_and_standings_in_words(world):
    rows = "N1,示例甲,货主,示例新期货,正常\nN2,示例乙,货主,N3 示例新期货,已销户\nN3,示例新期货,会员,-,\n"
    assert bring(world, "participants", f"客户号,客户名称,类型,会员,状态\n{rows}")["file_notes"] == []
    assert newcomers("member__code", "active") == [("N3", True), ("N3", False), (None, True)]


def test_role_and_member_in_the_title(world):
    bring(world, "participants", "角色：货主  所属会员：M001\n代码,名称\nN1,示例甲\nN2,示例乙\n")
    assert newcomers("role", "member__code") == [("owner", "M001")] * 2


def test_an_unread_or_contradicted_standing_holds_the_list_back(world):
    for text, why in (
        ("代码,名称,角色,备注\nN1,示例甲,货主,已销户\n", "“备注” was not read"),
        ("已销户客户名单\n代码,名称,角色\nN1,示例甲,货主\n", "dismiss “A1”"),
        ("代码,名称,角色,启用,状态\nN1,示例甲,货主,是,停用\n", "says otherwise"),
    ):
        with pytest.raises(Refusal, match=why):
            bring(world, "participants", text)
