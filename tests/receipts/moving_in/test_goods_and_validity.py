from datetime import date

import pytest
from django.core.management import call_command

from receipts.warrants.expiry import rework_validity
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from tests.support.articles import shows, shows_each
from tests.support.steps import upload
from tests.support.warrants import standing
from toolkit.actions.hooks import IMPORTERS


def load(world, text):
    return IMPORTERS["warrants"](world.exchange, files=[upload("list.csv", text.encode())]).data


@shows_each(
    "wrong, right",
    {"AO 15": ("AO-3,", "AO-1,"), "NI 16": (",镍粉", ",整板"), "RU 16": ("SCR 10,", "SCR WF,")},
)
def test_goods_of_another_grade_or_form_come_in_only_as_spot(world, product, wrong, right):
    head = "number,product,facility,holder,issued_on,goods_date,grade,size,state\n"
    usual = f"{product},DEPOT,C001,2026-05-06,2026-05-01"
    with pytest.raises(Refusal, match=r"makes? no warrant"):
        load(world, f"{head}A1,{usual},{wrong},live")
    load(world, f"{head}A1,{usual},{wrong},spot\nA2,{usual},{right},live\nA3,{usual},,,live")
    assert standing(["A1", "A2", "A3"], "state") == [("spot",), ("live",), ("live",)]


@shows("FU 32")
def test_fuel_oil_accepted_across_new_year_keeps_its_validity(world, tmp_path):
    head = "number,product,facility,holder,issued_on,货主确认日期\n"
    with pytest.raises(Refusal, match="before the day of issue"):
        load(world, f"{head}F1,FU,DEPOT,C001,2025-12-30,2025-12-29")
    load(world, f"{head}F1,FU,DEPOT,C001,2025-12-30,2026-01-05\nF2,FU,DEPOT,C001,2025-12-30,")
    call_command("export", "warrants", output=tmp_path / "out.csv")
    load(world, (tmp_path / "out.csv").read_text("utf-8-sig").replace("F1", "G1").replace("F2", "G2"))
    rework_validity(world.exchange)
    lasting = dict(Warrant.objects.values_list("number", "valid_through"))
    assert lasting["F1"] == lasting["G1"] == date(2027, 12, 31)
    assert lasting["F2"] == lasting["G2"] == date(2026, 12, 31)
