"""R26: a member never acts for its client in a matter in which it is the other side."""

from decimal import Decimal

import pytest
from django.apps import apps

from exchange.corrections.models import Correction
from exchange.deadlines.models import Deadline
from exchange.ledger.charges import Owed, set_charges
from exchange.notices.models import Notice
from exchange.participants.access import acts_for
from exchange.participants.conflicts import left_to_the_exchange, to_be_done_by
from exchange.participants.models import Participant
from exchange.participants.services import remove_user
from portal.demo.cast import party_of
from receipts.transfers.models import Transfer
from receipts.warrants import journal
from rulebook.text import Phrase
from rulebook.working import Working
from tests.support.channels import Refused, path_of
from tests.support.disputes import object_to
from tests.support.efp import delivered
from tests.support.steps import key_of
from tests.support.warrants import numbers, standing, stock
from toolkit.db.records import Record, about

NOT_FACING = {
    "Notice": "a copy names the client that it was meant for",
    "Warrant": "the case that claims it has the sides",
    "Freeze": "whoever records the order is no side to it",
    "Declaration": "its member acts for its owner",
}


def test_every_record_between_two_participants_says_who_face_each_other():
    records = [model for model in apps.get_models() if issubclass(model, Record)]
    silent = [
        model.__name__
        for model in records
        if sum(field.related_model is Participant for field in model._meta.fields) > 1 and not model.opposed
    ]
    assert set(silent) - NOT_FACING.keys() == set()
    for model in records:
        for path in model.opposed:
            reached = model
            for name in path.split("__"):
                reached = reached._meta.get_field(name).related_model
            assert reached is Participant, (model, path)


def tasks(condition, path):
    return list(
        Deadline.objects.filter(condition, subject_key=key_of(path)).values_list("party__code", flat=True)
    )


def told(actor, path):
    return Notice.objects.filter(
        recipient=actor.party_id, subject_key=key_of(path), client__isnull=False
    ).count()


def offer(channel, user, warrants, buyer):
    return channel.do(user, "transfers", "new", warrants=numbers(warrants), buyer=buyer)


def test_a_member_cannot_offer_its_clients_warrants_to_itself(world, portal):
    warrants = stock(world)
    with pytest.raises(Refused, match=r"other side \(our reading R26\). C001 must"):
        offer(portal, "member", warrants, "M001")
    assert (Transfer.objects.count(), standing(warrants, "claim")) == (0, [("",)])
    offer(portal, "member", warrants, "C002")


def test_nor_in_an_efp(world, api):
    terms = {"contract": "cu2607", "buyer": "M001", "price": "1", "route": "exchange"}
    with pytest.raises(Refused, match="R26"):
        api.do("member", "efps", "new", warrants=numbers(stock(world)), **terms)


def test_a_member_that_buys_from_its_client_takes_only_its_own_steps(world, portal):
    warrants = stock(world)
    transfer = offer(portal, "owner", warrants, "M001")
    portal.do("member", transfer, "accept")
    portal.do("warehouse", transfer, "approve")
    for action in ("release", "withdraw"):
        with pytest.raises(Refused, match="R26"):
            portal.do("member", transfer, action)
    portal.do("owner", transfer, "release")
    assert standing(warrants, "holder__code") == [("M001",)]


def test_a_member_neither_accepts_its_own_offer_nor_gets_the_clients_task_or_notices(world, api):
    to_client = offer(api, "member", stock(world, holder=world.member), "C001")
    between_clients = offer(api, "owner2", stock(world, holder=world.owner2), "C001")
    with pytest.raises(Refused, match="R26"):
        api.do("member", to_client, "accept")
    assert tasks(to_be_done_by(world.owner), to_client) == ["C001"]
    assert tasks(to_be_done_by(world.member), to_client) == tasks(left_to_the_exchange(), to_client) == []
    assert tasks(to_be_done_by(world.member), between_clients) == ["C001"]
    world.go_to("05-20")
    assert Notice.objects.filter(recipient=world.owner.party_id, subject_key=key_of(to_client)).count() > 1
    assert told(world.member, to_client) == 0 < told(world.member, between_clients)


def test_the_exchange_acts_for_a_client_that_has_no_user(world, api):
    warrants = stock(world, holder=world.member)
    transfer = offer(api, "member", warrants, "C001")
    with pytest.raises(Refused, match="Only the buyer"):
        api.do("exchange", transfer, "accept")
    api.do("member", transfer, "withdraw")
    remove_user(world.exchange, world.owner.user)
    transfer = offer(api, "member", warrants, "C001")
    assert (tasks(left_to_the_exchange(), transfer), told(world.exchange, transfer)) == (["C001"], 1)
    api.do("exchange", transfer, "accept")
    from_another = offer(api, "owner2", stock(world, holder=world.owner2), "C001")
    assert tasks(left_to_the_exchange(), from_another) == []
    with pytest.raises(Refused, match="Only the buyer"):
        api.do("exchange", from_another, "accept")


def debt_of_the_member(world):
    sides = party_of(world.member), party_of(world.owner)
    owed = Owed(world.depot, "award", *sides, Working(Decimal(100), Phrase("Yes")))
    return set_charges(world.exchange, [owed])[0]


def test_a_member_cannot_mark_its_own_debt_paid_or_agree_that_it_was(world, api):
    charge = path_of(debt_of_the_member(world))
    with pytest.raises(Refused, match="R26"):
        api.do("member", charge, "record-payment", amount="100")
    asked = api.do("member", charge, "correct-payment", paid="100", reason="示例")
    with pytest.raises(Refused, match="R26"):
        api.do("member", asked, "agree")
    assert api.read("owner", charge)["state"] == "unpaid"


def test_a_correction_that_is_with_the_exchange_keeps_the_sides_of_its_record(world):
    client = party_of(world.owner)
    assert not acts_for(world.member, client, Correction(**about(debt_of_the_member(world)), proposer=client))
    assert acts_for(world.member, client, Correction(**about(world.depot), proposer=client))


def test_a_member_cannot_file_or_withdraw_its_clients_objection_against_itself(world, api):
    settlement = delivered(world, stock(world, holder=world.member))
    with pytest.raises(Refused, match="R26"):
        object_to(api, settlement, "member")
    case = object_to(api, settlement, "owner2")
    with pytest.raises(Refused, match="R26"):
        api.do("member", case, "withdraw")
    api.do("exchange", case, "ask-for-more", side="claimant", question="示例", reply_by="2026-05-15")
    api.do("member", case, "answer", statement="示例")
    assert tasks(to_be_done_by(world.owner2), case) == ["C002"]


def test_a_member_that_sold_the_goods_cannot_call_the_complaint_put_right(world, api):
    warrants = stock(world, "SS", holder=world.member)
    journal.move(world.exchange, warrants, "Sold", None, holder_id=world.owner.party_id)
    case = api.do(
        "owner", "objections", "complain", goods=numbers(warrants), ground="surface", statement="示例"
    )
    with pytest.raises(Refused, match="R26"):
        api.do("member", case, "resolve", reason="示例")
