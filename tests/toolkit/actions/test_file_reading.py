"""The report on a file and the mapping of its columns, as pages, the API and the command offer them."""

import json
import os
import re

import pytest
from django.conf import settings
from django.core.management import call_command

from exchange.market.models import Price
from tests.support.channels import text_of
from tests.support.steps import upload
from toolkit.models import ColumnChoices

URL = "/prices/import/"
ODD = "日期,合约,今日结算,说明\n2026-05-08,rb2605,3100,<b>夜盘</b>\n".encode()
MAPPING = {"今日结算": "settlement", "说明": "ignore"}


def send(api, content=ODD, user="exchange", **inputs):
    inputs |= {"columns": json.dumps(inputs["columns"])} if "columns" in inputs else {}
    return api.post(user, "prices", "import", {"files": [upload("p.csv", content)], **inputs}).json()


def read_as(answer):
    return {one["name"]: one["read_as"] for one in answer["reading"][0]["columns"]}


def test_a_refusal_shows_the_columns_to_map(api):
    answer = send(api)
    assert "lacks required columns" in answer["error"]
    assert read_as(answer) == {"日期": "day", "合约": "contract", "今日结算": None, "说明": None}
    assert answer["reading"][0]["columns"][2]["samples"] == ["3100"]


def test_choices_are_remembered_for_the_same_headers_in_any_order_until_they_are_withdrawn(api):
    assert send(api, columns=MAPPING)["created"] == 1
    again = send(api, "说明,合约,日期,今日结算\n,rb2605,2026-05-07,3090\n".encode(), user="exchange2")
    assert (again["created"], again["file_notes"]) == (1, [])
    assert "Left out, as chosen before: 说明 (<b>夜盘</b>)" in send(api)["file_notes"][0]
    assert "lacks required" in send(api, ODD.replace("说明".encode(), "其他".encode()))["error"]
    assert "说明 (<b>夜盘</b>)" in send(api, columns={"说明": ""})["file_notes"][0]
    assert "说明" in send(api)["file_notes"][0]


def test_a_dry_run_saves_neither_rows_nor_choices(api):
    answer = send(api, columns=MAPPING, dry_run=True)
    assert (answer["created"], answer["dry_run"], read_as(answer)["今日结算"]) == (1, True, "settlement")
    assert not Price.objects.exists()
    assert not ColumnChoices.objects.exists()


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        (MAPPING | {"说眀": "ignore"}, "no column or sheet of these names: 说眀"),
        ({"今日结算": "price"}, "cannot be read as “price”"),
        (["今日结算"], "Give an object"),
        ({"今日结算": None}, "Give an object"),
        ({str(number): "ignore" for number in range(501)}, "Too many columns"),
    ],
)
def test_a_wrong_mapping_is_refused_and_nothing_is_kept(api, columns, words):
    assert words in send(api, columns=columns)["error"]
    assert not Price.objects.exists()
    assert not ColumnChoices.objects.exists()


def precheck(api, user, remark, **inputs):
    pasted = f"捆号,二次称,备注\nK1,2.5,{remark}\n"
    return api.post(user, "declarations", "precheck", {"product": "CU", "pasted": pasted, **inputs}).json()


def test_choices_are_the_participants_own_and_a_dismissed_column_is_raised_again_when_it_matters(api):
    assert (
        precheck(api, "owner", "新", columns={"二次称": "label_weight", "备注": "ignore"})["file_notes"] == []
    )
    assert "as chosen before" in precheck(api, "owner", "旧")["file_notes"][0]
    assert "no weight column" in precheck(api, "warehouse", "新")["error"]
    assert "were not read: 备注 (已解押)" in precheck(api, "owner", "已解押")["file_notes"][0]
    precheck(api, "owner", "已解押", columns={"备注": "ignore"})
    assert "as chosen before" in precheck(api, "owner", "已解押")["file_notes"][0]
    assert "were not read: 备注 (已质押)" in precheck(api, "owner", "已质押")["file_notes"][0]


def held_in(response):
    return re.search(r'name="held" value="(\w+)"', response.content.decode())[1]


def test_on_a_page_the_file_is_chosen_once(pages):
    browser = pages.browser("exchange")
    refused = browser.post(URL, {"files": upload("p.csv", ODD)})
    assert "Columns that were not read" in text_of(refused)
    assert "&lt;b&gt;夜盘" in refused.content.decode()
    chosen = {"columns.name": list(MAPPING), "columns.choice": list(MAPPING.values())}

    checked = browser.post(URL, {"held": held_in(refused), "dry_run": "on", **chosen}, follow=True)
    assert "Checked only, nothing saved: 1 created" in text_of(checked)
    assert 'value="settlement" selected' in checked.content.decode()
    assert (checked.context["form"]["dry_run"].value(), Price.objects.count()) == (None, 0)

    done = browser.post(URL, {"held": held_in(checked), **chosen}, follow=True)
    assert "今日结算 → settlement" in text_of(done)
    assert Price.objects.get().settlement == 3100
    assert "was read" not in text_of(browser.get("/prices/"))


def test_a_held_file_is_its_senders_and_does_not_last(world, pages):
    browser = pages.browser("exchange")
    token, *later = [held_in(browser.post(URL, {"files": upload("p.csv", ODD)})) for _ in range(3)]
    assert "p.csv" not in text_of(pages.browser("exchange2").get(URL, {"held": token}))
    assert "p.csv" not in text_of(browser.get(URL, {"held": f"x/../{token}"}))
    assert "p.csv" in text_of(browser.get(URL, {"held": token}))
    [folder] = settings.HOME.glob(f"held/*/{later[0]}")
    os.utime(folder, (0, 0))
    assert "p.csv" not in text_of(browser.get(URL, {"held": later[0]}))
    for _ in range(3):
        browser.post(URL, {"files": upload("p.csv", ODD)})
    assert len(list(folder.parent.iterdir())) == 3
    world.go_to("05-14")
    assert list(folder.parent.iterdir()) == []


def test_the_command_takes_the_same_mapping(world, tmp_path, capsys):
    (path := tmp_path / "p.csv").write_bytes(ODD)
    call_command("import", "prices", str(path), "--column", "今日结算=settlement")
    said = capsys.readouterr().out
    assert "今日结算 → settlement" in said
    assert "Columns that were not read: 说明 (<b>夜盘</b>)" in said
    call_command("import", "prices", str(path), "--ignore", "说明", "--json")
    answer = json.loads(capsys.readouterr().out)
    assert (answer["unchanged"], answer["file_notes"]) == (1, [])
