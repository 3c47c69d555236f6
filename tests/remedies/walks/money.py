from decimal import Decimal

from delivery.deliveries.committing import propose
from delivery.deliveries.models import Delivery, Proposal, Statement
from delivery.deliveries.tendering import tender
from delivery.efp.models import Efp
from delivery.invoices.models import Invoice
from disputes.waterfall import services as claims
from disputes.waterfall.models import Waterfall
from exchange.ledger.charges import record_payment
from exchange.ledger.demands import demand
from exchange.ledger.models import Charge
from exchange.ledger.reserves import pay_out
from portal.demo.cast import party_of
from portal.demo.stories.factory import agree_pickup
from tests.delivery.deliveries.test_deliveries import opened, side
from tests.disputes.waterfall.test_waterfall import guarantee_of, owe
from tests.exchange.ledger.test_payment_corrections import owed
from tests.remedies.walks import walk
from tests.support.channels import Api
from tests.support.efp import approved, completed
from tests.support.warrants import stock
from tests.warehouses.over_short.test_over_short_charges import settle
from warehouses.over_short.models import OverShort


@walk(Charge, OverShort)
def debts(world):
    charge = owed(world, world.factory)
    demand(world.owner, charge)
    record_payment(world.owner, charge, amount=charge.amount)
    owed(world, world.factory, 1)
    settle(world, "CU", "in", 25, "25.1")


@walk(Waterfall)
def payment_claims(world):
    staff, pickup = world.exchange, agree_pickup(world, world.owner, "AO", 1)
    charge, guarantee = owe(world, pickup, 1000), guarantee_of(300)
    claim = claims.claim_payment(world.owner, charge)
    claims.find_unpaid(staff, claim, reason="示例")
    claims.draw(staff, claim, guarantee=guarantee, amount=Decimal(300))
    claims.advance(staff, claim, amount=Decimal(700))
    claims.recover(staff, claim, amount=Decimal(700))
    owe(world, pickup, 900)
    claims.record_return(staff, claim, amount=Decimal(100))


@walk(Delivery, Statement, Proposal)
def deliveries(world):
    warrants, delivery = stock(world, count=2), opened(world)
    tender(world.owner, side(delivery, "C001"), warrants=warrants)
    propose(world.exchange, delivery)


@walk(Efp, Invoice)
def efps_and_invoices(world):
    api = Api()
    api.do("owner2", approved(api, stock(world), route="direct"), "report-payment", reference="示例")
    for product in ("AD", "AU"):
        completed(api, stock(world, product), price=800)
        invoice = Invoice.objects.latest("pk")
        api.do("owner", invoice, "send", reference="1")
        api.do("exchange", invoice, "return", reason="示例")
    left = world.balance(world.member) - 1
    pay_out(world.exchange, participant=party_of(world.member), amount=left, reference="示例")
    world.go_to("06-21")
