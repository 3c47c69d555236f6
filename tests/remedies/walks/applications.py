from portal.demo.stories.factory import issue_at_factory
from receipts.agreements.models import Agreement, ExpiredLot, Hearing
from receipts.service_charges.models import ServiceCharge
from tests.receipts.agreements.test_expired import negotiate, newest
from tests.receipts.service_charges.test_service_charges import charge
from tests.remedies.walks import walk
from tests.support.bills import tariff
from tests.support.channels import Api
from tests.support.expiring import expiring
from tests.support.steps import plan_rows, upload
from tests.support.warrants import numbers, stock
from tests.warehouses.guarantees.test_corrected_guarantees import lodge
from warehouses.facilities.models import CapacityChange
from warehouses.guarantees.models import Guarantee


@walk(Agreement, ExpiredLot, Hearing)
def expired_factory_warrants(world):
    api = Api()
    expiring(world, "05-11")
    world.go_to("05-26")
    api.do(
        "factory",
        newest(api, "expired-lots"),
        "file-agreement",
        terms="示例",
        document=upload(),
        termination_refund=1,
    )
    api.do("factory", newest(api, "agreements"), "withdraw")
    pickup, _agreement = negotiate(api, "05-27")
    api.do(
        "factory", api.do("owner", pickup, "ask-exchange", statement="示例"), "state-case", statement="示例"
    )


@walk(CapacityChange, Guarantee, ServiceCharge)
def a_facilitys_terms(world):
    api = Api()
    terms = {"facility": "MILL", "product": "AO", "daily": 100, "effective_from": "2026-06-01"}
    api.do("factory", "capacity-changes", "new", reason="示例", **terms)
    guarantee = lodge(api, "factory")
    api.do("exchange", guarantee, "accept")
    world.go_to("05-12")
    issue_at_factory(world, world.owner, "BR", 1)
    terms = {"terms": "示例", "collector": "示例", "collector_id": "0000", "phone": "000"}
    warrants = [row["number"] for row in api.list("owner", "warrants")]
    api.do("owner", "pickups", "negotiate", warrants=warrants, plan=plan_rows({"05-13": 10}), **terms)
    api.do("factory", newest(api, "agreements"), "consent")
    api.do("factory", guarantee, "ask-to-lower", amount=1)
    tariff(world, "packing", "35")
    api.do(
        "owner", charge(api, warrants=numbers(stock(world, count=1)), quantity=1), "contest", reason="示例"
    )
