import pytest

from delivery.reductions.models import Reduction
from tests.support.channels import Refused
from tests.support.steps import upload

LIST = """交易者,手数,单位亏损,单位盈利,投保
a,70,6000,,
b,30,9000,0,
c,50,5990,,
p,40,,6000,
q,80,,3000,
r,40,0,5000,
s,90,,8000,套保
"""


def compute(portal, text=LIST, user="exchange", day="2026-05-08"):
    return portal.do(
        user, "reductions", "new", contract="cu2606", day=day, file=upload("list.csv", text.encode())
    )


def test_a_reduction_is_kept_with_its_working_for_the_exchange_alone(world, portal):
    world.publish_price("cu2606", "05-08", 100000)
    reduction = portal.read("exchange", compute(portal))
    assert (reduction["matched"]["value"], reduction["unfilled"]) == ("100", 0)
    assert 32 in reduction["matched"]["articles"]
    lines = portal.list("exchange", "reduction-lines", reduction=reduction["key"])
    closed = {line["trader"]: line["closed"] for line in lines}
    assert closed == {"a": 70, "b": 30, "c": 0, "p": 40, "q": 40, "r": 20, "s": 0}
    assert portal.list("member", "reductions") == portal.list("member", "reduction-lines") == []


def test_a_bad_list_or_a_missing_price_saves_nothing(world, api):
    world.publish_price("cu2606", "05-08", 100000)
    for terms, message in (
        ({"day": "2026-05-07"}, "no settlement price"),
        ({"user": "member"}, "exchange staff"),
        ({"text": LIST + "a,1,7000,,"}, "also in row 2"),
        ({"text": LIST + "z,1,7000,7000,"}, "either a loss"),
        ({"text": LIST + "z,1,-7000,,"}, "no minus sign"),
        ({"text": LIST + "z,0,7000,,"}, "at least 1 lot"),
        ({"text": LIST.split("p,")[0]}, "It needs an order"),
    ):
        with pytest.raises(Refused, match=message):
            compute(api, **terms)
    assert not Reduction.objects.exists()
