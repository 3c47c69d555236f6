"""Switching a participant off, and changing its member."""

from decimal import Decimal

import pytest
from django.test import Client

from exchange.deadlines.models import Deadline
from exchange.invitations.models import Invitation
from exchange.ledger.models import Purse
from exchange.ledger.reserves import pay_in
from exchange.participants.conflicts import left_to_the_exchange, to_be_done_by
from exchange.participants.models import Participant
from exchange.participants.services import remove_user
from portal.demo import outbound as leaving
from portal.demo.cast import party_of
from receipts.proofs.services import make_link
from tests.support import outbound as outbounds
from tests.support.channels import Refused, path_of, text_of
from tests.support.disputes import object_to, shipped_rebar
from tests.support.parties import change
from tests.support.steps import declare, key_of, upload
from tests.support.warrants import numbers, standing, stock

CODES = {
    "owner": "C001",
    "member": "M001",
    "warehouse": "W001",
    "factory": "F001",
    "inspector": "I001",
    "bank": "B001",
}


def by_edit(world, api, code, **changes):
    api.do("exchange", f"participants/{code}", "edit", **changes)


def by_import(world, api, code, **changes):
    one = Participant.objects.get(code=code)
    cells = {"code": code, "name": one.name, "role": one.role} | changes
    content = f"{','.join(cells)}\n{','.join(map(str, cells.values()))}\n"
    api.do("exchange", "participants", "import", files=[upload("participants.csv", content.encode())])


either_way = pytest.mark.parametrize("edit", [by_edit, by_import])


def listed(condition):
    return {row.subject_key for row in Deadline.objects.filter(condition)}


def test_sessions_tokens_and_invitations_of_any_role_end_for_good(world, pages):
    for user, code in CODES.items():
        browser, client = pages.browser(user), pages.client(user)
        pages.post("exchange", "invitations", "new", {"participant": code, "name": "示例"})
        change(world, code, active=False)
        change(world, code, active=True)
        assert (browser.get("/warrants/").status_code, client.get("/api/v1/warrants/").status_code) == (
            302,
            401,
        )
        assert Invitation.objects.get(participant__code=code).state == "cancelled"
        assert pages.browser(user).get("/warrants/").status_code == 200


def test_so_do_those_of_a_user_who_is_switched_off(world, pages):
    browser, client = pages.browser("owner"), pages.client("owner")
    pages.post("owner", "invitations", "new", {"participant": "C001", "name": "示例"})
    for is_active in (False, True):
        pages.do("exchange", "users/owner", "edit", is_active=is_active)
    assert (browser.get("/warrants/").status_code, client.get("/api/v1/warrants/").status_code) == (302, 401)
    assert not Invitation.objects.get().usable


@either_way
def test_only_the_exchange_acts_for_a_switched_off_client(world, api, edit):
    offered, free = stock(world), stock(world)
    transfer = api.do("owner", "transfers", "new", warrants=numbers(offered), buyer="C002")
    api.do("owner2", transfer, "accept")
    api.do("warehouse", transfer, "approve")
    edit(world, api, "C001", active=False)

    for buyer in ("M001", "C002"):
        with pytest.raises(Refused, match="C001 is switched off"):
            api.do("member", "transfers", "new", warrants=numbers(free), buyer=buyer)
    with pytest.raises(Refused, match="C001 is switched off"):
        api.do("member", transfer, "release")
    with pytest.raises(Refused, match="can take part"):
        api.do(
            "owner2", "transfers", "new", warrants=numbers(stock(world, holder=world.owner2)), buyer="C001"
        )
    assert listed(left_to_the_exchange()) - listed(to_be_done_by(world.member)) == {key_of(transfer)}
    assert "is switched off" in world.notices(world.owner2)[-1]
    api.do("exchange", transfer, "release")
    assert standing([*offered, *free], "holder__code") == [("C002",), ("C001",)]


def test_the_exchange_keeps_a_switched_off_owners_rights_and_hears_its_notices(world, api):
    pickup = shipped_rebar(api, world)
    change(world, "C001", active=False)
    case = object_to(api, pickup, "exchange")
    api.do("factory", case, "answer", statement="示例")
    assert api.read("factory", case)["claimant"] == api.read("factory", pickup)["owner"]
    assert key_of(pickup) not in listed(to_be_done_by(world.member))
    change(world, "F001", active=False)
    api.do("exchange", case, "add-evidence", statement="示例")


def test_goods_and_pledges_are_not_trapped_by_a_switched_off_warehouse_or_bank(world, api):
    pledged, leaving_ones = stock(world), stock(world, pieces=1)
    pledge = api.do("owner", "pledges", "new", warrants=numbers(pledged), bank="B001", reference="1")
    api.do("bank", pledge, "accept")
    with pytest.raises(Refused, match="Only the bank"):
        api.do("exchange", pledge, "release")
    for code in ("B001", "W001"):
        change(world, code, active=False)
    api.do("exchange", pledge, "release")
    outbound = outbounds.apply(api, leaving_ones)
    assert any("Decide on the outbound" in text for text in world.notices(world.exchange))
    api.do("exchange", outbound, "approve")
    assert standing([*pledged, *leaving_ones], "claim") == [("",), ("outbound",)]


def test_nothing_new_is_declared_to_a_switched_off_warehouse(world, api):
    waiting = declare(api)
    change(world, "W001", active=False)
    for step in (lambda: declare(api), lambda: api.do("exchange", waiting, "approve")):
        with pytest.raises(Refused, match="W001 is not active"):
            step()


def test_the_clients_of_a_switched_off_member_carry_on(world, api, pages):
    declaration = declare(api)
    change(world, "M001", active=False)
    transfer = api.do("owner", "transfers", "new", warrants=numbers(stock(world)), buyer="C002")
    with pytest.raises(Refused, match="Only the buyer"):
        api.do("exchange", transfer, "accept")
    remove_user(world.exchange, world.owner2.user)
    assert key_of(transfer) in listed(left_to_the_exchange())
    api.do("exchange", transfer, "accept")
    api.do("exchange", declaration, "withdraw")
    assert world.balance(world.member, Purse.HELD) == 0

    pages.do("exchange", "participants/C001", "edit", name="示例改名")
    assert Participant.objects.get(code="C001").member.code == "M001"
    change(world, "C001", member=None)
    with pytest.raises(Refused, match="M001 is not active"):
        by_import(world, api, "C001", member="M001")


@either_way
def test_open_declarations_follow_the_client_and_the_deposit_stays_with_its_payer(world, api, edit):
    new, before = world.stranger("member"), world.balance(world.member)
    bitumen, copper = declare(api), declare(api, "CU", "25")
    edit(world, api, "C001", member="X-MEMBER")
    with pytest.raises(Refused, match="Only "):
        api.do("member", bitumen, "withdraw")
    with pytest.raises(Refused, match=r"(?i)not found"):
        api.read("member", copper)
    for declaration in (bitumen, copper):
        api.do("other-member", declaration, "withdraw")
    assert (world.balance(world.member), world.balance(new)) == (before, 0)
    assert "no longer your client" in " ".join(world.notices(world.member))


def test_the_new_member_takes_the_deposit_over_before_it_can_forfeit_it(world, portal):
    new, before = world.stranger("member"), world.balance(world.member)
    taken, given_up = declare(portal), declare(portal)
    portal.do("exchange", given_up, "approve")
    change(world, "C001", member=party_of(new))
    assert listed(to_be_done_by(new)) == {key_of(taken), key_of(given_up)}
    with pytest.raises(Refused, match=r"60,000\.00 CNY is needed"):
        portal.do("other-member", given_up, "give-up", reason="示例")
    pay_in(world.exchange, participant=party_of(new), amount=Decimal(120_000), reference="示例")
    portal.do("other-member", taken, "take-over")
    portal.do("other-member", given_up, "give-up", reason="示例")
    assert (world.balance(world.member), world.balance(world.member, Purse.HELD)) == (before, 0)
    assert (world.balance(new), world.balance(new, Purse.HELD)) == (0, 60_000)
    assert portal.list("member", "declarations") == []


@pytest.mark.parametrize(
    ("code", "changes", "owners_own_survive"),
    [("C001", {"member": None}, True), ("M001", {"active": False}, True), ("C001", {"active": False}, False)],
)
def test_passwords_and_links_end_with_whoever_knew_them(world, api, code, changes, owners_own_survive):
    made = []
    for actor in (world.member, world.owner):
        warrants = stock(world, pieces=1)
        link = make_link(actor, warrant=warrants[0])
        outbound, password = leaving.apply(warrants, actor)
        api.do("warehouse", outbound, "approve")
        made.append((link, outbound, {"password": password, "collector_id": outbounds.ID}))
    api.do("warehouse", made[0][1], "check-collector", **made[0][2])
    change(world, code, **changes)

    for (link, outbound, secret), survives in zip(made, (False, owners_own_survive), strict=True):
        assert (Client().get(link.path).status_code == 200) == survives
        checked = api.post("warehouse", outbound, "check-collector", secret)
        assert (checked.status_code == 200) == survives
        assert api.read("warehouse", outbound)["state"] == ("verified" if survives else "approved")
    change(world, code, active=True)
    outbounds.pass_the_gate(api, world, path_of(made[0][1]))


def test_the_edit_form_shows_what_a_change_would_touch(world, api, pages):
    stock(world, count=3)
    declare(api)
    shown = text_of(pages.browser("exchange").get("/participants/C001/edit/"))
    for line in ("Warrants 3 They stay its own", "Deposits 1 They stay held", "If its member changes"):
        assert line in shown
    shown = text_of(pages.browser("exchange").get("/participants/M001/edit/"))
    assert "Clients 2 They act for themselves" in shown
    assert "If its member changes" not in shown
