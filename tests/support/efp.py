"""Steps of an EFP from the owner to the second owner, done through either channel."""

from decimal import Decimal

from delivery.handover.models import Settlement
from delivery.handover.pricing import Pricing
from delivery.handover.settling import draft_sales, settle
from exchange.participants.models import Participant
from tests.support.channels import path_of
from tests.support.steps import key_of
from tests.support.warrants import numbers


def offered(portal, warrants, **inputs):
    contract = f"{warrants[0].product.lower()}2607"
    usual = {"contract": contract, "buyer": "C002", "price": "20000", "route": "exchange"}
    return portal.do("owner", "efps", "new", warrants=numbers(warrants), **usual | inputs)


def approved(portal, warrants, **inputs):
    efp = offered(portal, warrants, **inputs)
    portal.do("owner2", efp, "join")
    portal.do("exchange", efp, "approve")
    return efp


def completed(portal, warrants, **inputs):
    efp = approved(portal, warrants, **inputs)
    portal.do("exchange", efp, "pay")
    return efp


def settlement_of(efp):
    return path_of(Settlement.objects.get(subject_key=key_of(efp)))


def delivered(world, warrants):
    """The same sale as the handover of a May delivery, at 1,000 CNY a unit."""
    pricing = Pricing(warrants[0].product, world.exchange.day, Decimal(1000))
    sales = draft_sales(pricing, [(Participant.objects.get(code="C002"), warrants)])
    contract = f"{warrants[0].product.lower()}2605"
    return path_of(
        settle(world.exchange, world.depot, sales, kind=Settlement.Kind.DELIVERY, contract=contract)[0]
    )


def offered_on_documents(portal, contract, user="owner", **inputs):
    usual = {"buyer": "C002", "lots": 3, "price": "3500", "goods": "示例货物", "documents": "示例提单001"}
    return portal.do(user, "document-efps", "new", contract=contract, **usual | inputs)
