import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support.channels import text_of
from toolkit import clock
from warehouses.brands.services import register_brand

ROWS = "捆号\t厂家\t品牌\t净重(吨)\n1\t示例锡厂\t甲\t1\n2\t示例锡厂\t甲\t1\n<b>3\t示例别厂\t乙\t1\n"
URL = "/declarations/precheck/"


@pytest.fixture(autouse=True)
def _registered(world):
    register_brand(
        world.exchange,
        product="SN",
        producer="示例锡厂",
        name="甲",
        standing="registered",
        effective_from=clock.today(),
    )


def test_the_api_groups_the_list_and_checks_the_register(api):
    upload = SimpleUploadedFile("list.tsv", ROWS.encode("gbk"))
    answer = api.post("owner", "declarations", "precheck", {"product": "SN", "file": upload}).json()
    assert ([warrant["pieces"] for warrant in answer["warrants"]], answer["left_over"]) == (
        [["1", "2"]],
        ["<b>3"],
    )
    assert [(problem["row"], problem["articles"]) for problem in answer["problems"]] == [(4, [15])]


def test_the_page_is_offered_and_shows_the_report(pages):
    browser = pages.browser("owner")
    assert f'href="{URL}"' in browser.get("/declarations/").content.decode()
    page = browser.post(
        URL, {"product": "SN", "arrived_on": clock.today(), "origin": "domestic", "pasted": ROWS}
    )
    assert "Warrants: 1. Pieces left over: 1. Problems: 1." in text_of(page)
    assert "is not on the exchange's list" in text_of(page)
    assert b"<b>3" not in page.content


@pytest.mark.parametrize(
    ("user", "inputs", "status"),
    [("bank", {"pasted": ROWS}, 403), ("owner", {}, 400), ("owner", {"pasted": ROWS, "bonded": True}, 400)],
)
def test_refusals(api, user, inputs, status):
    assert api.post(user, "declarations", "precheck", {"product": "SN", **inputs}).status_code == status
