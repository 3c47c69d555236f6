import pytest

from tests.receipts.counts.test_counts import count
from tests.support.channels import Refused
from tests.support.outbound import corrected, last_days
from tests.support.steps import key_of
from tests.support.warrants import stock


def gauged(api, tonnes):
    return count(api, "BU", pasted=f"tank,quantity\nT1,{tonnes}")


def test_a_mistyped_count_is_replaced_once_the_exchange_agrees(world, portal, api):
    stock(world, "BU", 2, slot="T1")
    earlier, wrong, right = gauged(api, 20), gauged(api, 2), gauged(api, 20)
    with pytest.raises(Refused, match="not one of your choices"):
        corrected(api, wrong, "withdraw", "warehouse", replaced_by=key_of(earlier))
    asked = corrected(portal, wrong, "withdraw", "warehouse", None, replaced_by=key_of(right))
    assert api.read("exchange", wrong)["state"] == "different"
    api.do("exchange", asked, "uphold", reason="示例")
    shown = api.read("exchange", wrong)
    assert (shown["state"], shown["replaced_by"]) == ("withdrawn", key_of(right))
    assert (api.list("exchange", "count-differences"), last_days(wrong)) == ([], {})
    corrected(api, earlier, "withdraw", "warehouse", None)
    assert api.read("exchange", earlier)["state"] == "withdrawn"
    corrected(api, right, "withdraw", "warehouse", None)
    assert api.read("exchange", right)["state"] == "matched"


def test_a_count_closed_or_withdrawn_by_mistake_is_reopened(world, portal, api):
    stock(world, "BU", 2, slot="T1")
    path = gauged(api, 2)
    api.do("exchange", path, "close", finding="示例")
    corrected(portal, path, "reopen", "warehouse", "exchange")
    assert last_days(path) == {("warehouse", "Explain the differences in the stock count"): "05-18"}
    api.do("warehouse", path, "explain", explanation="示例")
    for action in ("withdraw", "reopen"):
        corrected(api, path, action, "exchange", None)
    shown = api.read("exchange", path)
    assert (shown["state"], shown["finding"], len(api.list("exchange", "count-differences"))) == (
        "explained",
        "",
        1,
    )
