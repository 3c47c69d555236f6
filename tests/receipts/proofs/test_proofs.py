from datetime import date

import pytest
import segno
from django.core.files.base import ContentFile
from django.test import Client

from portal.demo.cast import party_of
from receipts.freezes.models import Freeze
from receipts.freezes.services import freeze_warrants
from receipts.proofs.models import Proof
from receipts.proofs.services import make_link
from receipts.warrants import journal
from receipts.warrants.models import Movement
from tests.support.channels import Refused, path_of, text_of
from tests.support.warrants import stock

LINKS = "verification-links"


def visit(path):
    return Client().get(path)


def test_a_lender_checks_a_warrant_until_the_holder_revokes_the_link(world, portal):
    [warrant] = stock(world, brand="<b>示例")
    proof = portal.do("owner", LINKS, "new", warrant=warrant.number)
    link = portal.read("owner", proof)["link"]
    seen = visit(link)
    for shown in (warrant.number, "25 t", "<b>示例", "Live · Under no claim"):
        assert shown in text_of(seen)
    assert "no-store" in seen["Cache-Control"]
    assert "noindex" in seen["X-Robots-Tag"]
    with pytest.raises(Refused, match="already has a link"):
        portal.do("owner", LINKS, "new", warrant=warrant.number)

    portal.do("owner", proof, "revoke")
    revoked, unknown = visit(link), visit("/verify/unknown/")
    assert (revoked.status_code, revoked.content) == (404, unknown.content)
    assert dict(revoked.headers).keys() == dict(unknown.headers).keys()
    again = portal.do("owner", LINKS, "new", warrant=warrant.number)
    assert portal.read("owner", again)["link"] != link


def test_a_pledge_shows_without_its_parties_and_the_bank_gets_no_link(world, api, pages):
    [warrant] = stock(world)
    proof = make_link(world.owner, warrant=warrant)
    bank, owner = party_of(world.bank), party_of(world.owner)
    pledge = api.do("owner", "pledges", "new", warrants=[warrant.number], bank=bank.code, reference="示例")
    page = visit(proof.path).content.decode()
    assert "Under a claim" in page
    for private in (bank.name, bank.code, owner.name, owner.code, pledge.split("/")[1]):
        assert private not in page
    with pytest.raises(Refused, match="Only the holder"):
        api.do("bank", LINKS, "new", warrant=warrant.number)
    for user in ("bank", "warehouse", "owner2"):
        assert api.list(user, LINKS) == []
    paper = pages.text("bank", f"{path_of(warrant)}/print")
    assert warrant.number in paper
    assert proof.token not in paper


def test_a_link_dies_for_good_with_a_change_of_hands(world):
    sold, kept = stock(world, count=2)
    dead, alive = (make_link(world.owner, warrant=warrant) for warrant in (sold, kept))
    for holder in (world.owner2, world.owner):
        journal.move(world.exchange, [sold], "Transferred", None, holder=party_of(holder))
        assert [visit(proof.path).status_code for proof in (dead, alive)] == [404, 200]
    assert Proof.objects.get(pk=dead.pk).state == "ended"


def test_the_page_is_right_without_the_day_end_and_writes_nothing(world):
    [warrant] = stock(world, valid_through=date(2026, 5, 14))
    link = make_link(world.owner, warrant=warrant).path
    order = {"authority": "示例法院", "reference": "1", "document": ContentFile(b"%PDF-1.4", "order.pdf")}
    freeze_warrants(world.exchange, warrants=[warrant], ends_on=date(2026, 5, 13), **order)
    assert "Live · Under a claim" in text_of(visit(link))
    lines = Movement.objects.count()
    world.go_to("05-14", day_end=False)
    assert "Live · Under no claim" in text_of(visit(link))
    world.go_to("05-15", day_end=False)
    assert "Turned to spot · Under no claim" in text_of(visit(link))
    assert (Movement.objects.count(), Freeze.objects.get().state) == (lines, "active")


@pytest.mark.parametrize("root", ["", "https://cangdan.example/"])
def test_the_printed_code_holds_the_public_address(world, pages, settings, root):
    settings.PUBLIC_URL = root
    [warrant] = stock(world, pieces=2)
    assert "Add a QR code" in pages.text("owner", f"{path_of(warrant)}/print")
    address = (root.rstrip("/") or "http://testserver") + make_link(world.owner, warrant=warrant).path
    paper = pages.browser("owner").get(f"/{path_of(warrant)}/print/").content.decode()
    assert segno.make(address, error="m").svg_inline(omitsize=True) in paper
    assert f"{warrant.number}-2" in paper
    assert "style=" not in paper
