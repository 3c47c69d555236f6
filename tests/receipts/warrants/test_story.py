from datetime import date

from django.core.files.base import ContentFile

from portal.demo.cast import party_of
from receipts.pledges import services as pledges
from receipts.transfers import services as transfers
from receipts.warrant_pages.starts import starts_from
from tests.support.warrants import stock


def pledge(world, holder, warrant, contract):
    paper = ContentFile(b"%PDF-1.4", contract)
    return pledges.offer(
        holder, warrants=[warrant], bank=party_of(world.bank), reference="示例", document=paper
    )


def possible(actor, warrant):
    return [str(start["label"]) for start in starts_from(actor, warrant).possible]


def test_a_later_holder_and_a_bank_see_only_their_own_dealings(world, pages):
    [warrant] = stock(world)
    earlier = pledge(world, world.owner, warrant, "earlier.pdf")
    pledges.withdraw(world.owner, earlier)
    sale = transfers.offer(world.owner, warrants=[warrant], buyer=party_of(world.owner2))
    transfers.accept(world.owner2, sale)
    transfers.approve(world.warehouse, sale)
    transfers.release(world.owner, sale)
    later = pledge(world, world.owner2, warrant, "later.pdf")
    facts = [
        party_of(world.owner).name,
        earlier.number,
        "earlier.pdf",
        sale.number,
        later.number,
        "later.pdf",
    ]

    def known_to(username):
        text = pages.text(username, warrant)
        return [fact for fact in facts if fact in text]

    assert known_to("exchange") == facts
    assert known_to("owner2") == [sale.number, later.number, "later.pdf"]
    assert known_to("bank") == [later.number, "later.pdf"]


def test_a_button_opens_its_form_with_the_warrant_chosen(world, pages):
    [warrant] = stock(world)
    url = f"/transfers/new/?warrants={warrant}"
    assert f'href="{url}"' in pages.browser("owner").get(warrant.get_absolute_url()).content.decode()
    assert pages.browser("owner").get(url).context["form"]["warrants"].value() == [warrant.number]
    assert possible(world.owner, warrant)[:3] == ["Transfer", "Apply for outbound", "Pledge"]
    assert "A pickup is from a factory." in pages.text("owner", warrant)


def test_a_claim_is_given_as_the_reason(world, pages):
    [warrant] = stock(world)
    case = pledge(world, world.owner, warrant, "contract.pdf")
    warrant.refresh_from_db()
    assert possible(world.owner, warrant) == ["Claim for damage or loss"]
    assert f"already under a claim, “Pledged” ({case})" in pages.text("owner", warrant)
    assert "Only the holder of the warrants" in pages.text("bank", warrant)


def test_an_expired_warrant_can_only_go_out_even_before_the_day_end(world):
    [warrant] = stock(world, valid_through=date(2026, 5, 11))
    world.go_to("05-12", day_end=False)
    assert possible(world.owner, warrant) == ["Apply for outbound", "Claim for damage or loss"]
