"""Steps of an EFP from the owner to the second owner, done through either channel."""

from delivery.handover.models import Settlement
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
