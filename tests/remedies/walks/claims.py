from portal.demo.cast import party_of
from receipts.freezes.models import Freeze
from receipts.margin import services as margin
from receipts.margin.models import Lodgement
from receipts.pledges import redemption
from receipts.pledges import services as pledges
from receipts.pledges.models import Pledge
from receipts.transfers import payment
from receipts.transfers import services as transfers
from receipts.transfers.models import Transfer
from tests.remedies.walks import walk
from tests.support.freezes import freeze, pledged, unfreeze
from tests.support.steps import upload
from tests.support.warrants import stock


@walk(Transfer)
def a_sale(world):
    sale = transfers.offer(world.owner, warrants=(warrants := stock(world)), buyer=party_of(world.owner2))
    transfers.accept(world.owner2, sale)
    unfreeze(world, freeze(world, warrants))
    transfers.approve(world.warehouse, sale)
    payment.say_paid(world.owner2, sale, paid_on=world.owner.day, document=upload())
    payment.deny_payment(world.owner, sale, reason="示例")


@walk(Pledge, Freeze)
def a_pledge_and_two_freezes(world):
    pledge = pledged(world, warrants := stock(world))
    redemption.ask_for_release(world.owner, pledge, reason="示例")
    redemption.refuse_release(world.bank, pledge, reason="示例")
    pledges.enforce(world.bank, pledge, reason="示例", document=upload())
    freeze(world, warrants, "06-01")
    freeze(world, warrants)


@walk(Lodgement)
def margin_asked_back(world):
    lodgement = margin.lodge(world.owner, warrants=stock(world))
    margin.accept(world.exchange, lodgement)
    margin.ask_for_release(world.owner, lodgement)


@walk(Freeze)
def a_factory_freezes_on_its_own_word(world):
    warrants = stock(world, "AO", facility=world.mill)
    freeze(world, warrants, by=world.factory)
    unfreeze(world, freeze(world, warrants, by=world.factory))
