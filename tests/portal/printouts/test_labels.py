"""Labels and stack cards, and finding pieces by their codes."""

import re

import pytest
from barcode.charsets import code128
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.demo import goods
from portal.printouts import labels
from rulebook.errors import Refusal
from tests.support.arrivals import arrived, bundles
from tests.support.channels import path_of, text_of
from warehouses.intake.listing import enter_packing_list
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import find_pieces
from warehouses.pieces.stacks import slot_code, warrant_code

FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}


def scan(response):
    """Reads each drawn bar code as a scanner would, from the widths of its bars."""
    codes = []
    for path in re.findall(r'class="bars".*?<path d="(.*?)"', response.content.decode()):
        black = {
            x
            for start, width in re.findall(r"M(\d+) 0h(\d+)", path)
            for x in range(int(start), int(start) + int(width))
        }
        modules = "".join("01"[x in black] for x in range(min(black), max(black) + 1))
        start, *values, check = (
            code128.CODES.index(modules[x : x + 11]) for x in range(0, len(modules) - 13, 11)
        )
        assert (start + sum(place * value for place, value in enumerate(values, 1))) % 103 == check
        text, in_pairs = "", start == 105
        for value in values:
            if value == (100 if in_pairs else 99):
                in_pairs = not in_pairs
            else:
                text += f"{value:02d}" if in_pairs else chr(value + 32)
        codes.append(text)
    return codes


def printed(pages, user, record, paper, **query):
    browser, page = pages.browser(user), f"/{path_of(record)}/"
    assert f'href="{page}{paper}/"' in browser.get(page).content.decode()
    return browser.get(f"{page}{paper}/", query)


def search(pages, user, text):
    return pages.browser(user).get("/search/", {"q": text}).get("Location")


def test_a_label_finds_its_piece_for_those_who_may_see_it(world, pages):
    (warrant,) = goods.take_in(world, "CU")
    pieces = list(Piece.objects.order_by("pk"))
    for record, paper, expected in (
        (pieces[3], "label", pieces[3:4]),
        (pieces[0].arrival, "labels", pieces),
        (warrant, "labels", pieces),
    ):
        sheet = printed(pages, "warehouse", record, paper)
        assert scan(sheet) == [piece.code for piece in expected]
        assert "Cu-CATH-1 大板" in text_of(sheet)
        assert warrant.holder.name not in text_of(sheet)
        assert pages.browser("owner2").get(f"/{path_of(record)}/{paper}/").status_code == 404

    code = pieces[3].code
    for typed in (code, code.lower(), code.translate(FULL_WIDTH)):
        assert search(pages, "owner", typed) == pieces[3].get_absolute_url()
    assert [one["number"] for one in pages.list("warehouse", "search", q=code)] == [pieces[3].number]
    assert search(pages, "owner2", code) is None
    assert pages.list("owner2", "search", q=code) == []


def test_a_stack_card_says_what_lies_there_and_finds_it(world, pages):
    (warrant,) = goods.take_in(world, "CU")
    arrival = arrived(world)
    enter_packing_list(world.warehouse, arrival, file=bundles(10, slot="东区-1"), commit=True)
    for record, paper, pieces, said in (
        (warrant, "stack-card", Piece.objects.exclude(arrival=arrival), "CU-01 .* 10 25.06 t"),
        (arrival, "stack-cards", arrival.pieces, "Loose 示例云岭铜业有限公司 云岭 Cu-CATH-1 大板 10 25 t"),
        (Piece.objects.earliest("pk"), "stack-card", Piece.objects.filter(slot="CU-01"), warrant.number),
    ):
        card = printed(pages, "warehouse", record, paper)
        assert re.search(said, text_of(card))
        assert warrant.holder.name not in text_of(card)
        (code,) = scan(card)
        assert search(pages, "warehouse", code.lower()) == f"/pieces/?stack={code}"
        numbers = sorted(pieces.values_list("number", flat=True))
        assert sorted(one["number"] for one in pages.list("owner", "pieces", stack=code)) == numbers
        assert sorted(one["number"] for one in pages.list("owner", "search", q=code)) == numbers
        assert pages.list("owner2", "pieces", stack=code) == pages.list("owner2", "search", q=code) == []


def test_a_stack_card_names_those_of_its_pieces_that_are_on_offer(world):
    first, second = goods.take_in(world, "SN", 2)
    one, two, three, four = Piece.objects.order_by("pk")
    slot = slot_code(one.facility_id, one.slot)
    assert find_pieces([slot], Piece.objects.exclude(pk=two.pk)) == [one, three, four]
    assert find_pieces([warrant_code(second.pk), one.code], Piece.objects.all()) == [three, four, one]
    with pytest.raises(Refusal, match=f"Named twice: {slot}"):
        find_pieces([one.code, slot], Piece.objects.all())
    with pytest.raises(Refusal, match="Not among these goods: DK"):
        find_pieces([warrant_code(first.pk)], Piece.objects.filter(pk=four.pk))


def test_many_labels_are_paged_and_cost_no_query_each(world, pages):
    arrival = arrived(world, quantity=525)
    enter_packing_list(world.warehouse, arrival, file=bundles(210, series="<b>"), commit=True)
    browser = pages.browser("warehouse")
    with CaptureQueriesContext(connection) as queries:
        sheet = browser.get(f"/{path_of(arrival)}/labels/")
    assert len(queries) < 15
    assert len(scan(sheet)) == labels.LABELS_A_PAGE
    assert b"<b>" not in sheet.content
    assert len(scan(printed(pages, "warehouse", arrival, "labels", page=2))) == 10
