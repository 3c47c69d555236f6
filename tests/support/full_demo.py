"""What the demo's stories leave out, so that every kind of record has one to ask for."""

from base64 import b32decode
from dataclasses import fields
from decimal import Decimal

from django_otp.oath import totp

from delivery.efp.models import Efp
from exchange.calendar.current import calendar
from exchange.participants import second_factor
from exchange.participants.models import User
from portal.demo import goods
from portal.demo.cast import Cast, party_of
from receipts.pledges.models import Pledge
from receipts.warrants.models import Warrant
from rulebook.contracts import nearest_contract
from tests.support.channels import Api
from tests.support.efp import completed
from tests.support.storage_paid import pay_storage
from tests.support.trucks import report
from tests.support.warrants import numbers
from toolkit import clock
from warehouses.declarations.services import approve
from warehouses.facilities.models import Facility
from warehouses.inspections.models import Inspection
from warehouses.intake.lots import inspect_lots
from warehouses.intake.stocking import commit_list


def add_the_rest():
    """Returns the secret of an open invitation."""
    api = Api()
    warrant = Warrant.objects.filter(holder__code="C001", state="live", claim="").order_by("pk").first()
    api.do("owner", "verification-links", "new", warrant=warrant.number)
    api.do("exchange", "closures", "new", day="2027-06-16", reason="示例")
    api.do("exchange", "net-assets", "new", facility="MILL", as_of=clock.today(), amount=Decimal(10**9))
    _settle_an_efp_directly(api)
    _refuse_to_release_a_pledge(api)
    _sell_gold(api)
    _certify_a_weight_that_cannot_be_booked(api)
    owner, key = User.objects.get(username="owner"), second_factor.new_key()
    second_factor.enrol(owner.actor, key=key, code=f"{totp(b32decode(key)):06}")
    invited = api.post("owner", "invitations", "new", {"participant": "C001", "name": "示例"})
    return invited.json()["secret"].rstrip("/").rpartition("/")[2]


def _settle_an_efp_directly(api):
    """Made again from the one that awaits approval, whose storage is paid."""
    usual = Efp.objects.get(state=Efp.State.APPLIED)
    terms = {"contract": usual.contract, "buyer": "C001", "price": usual.price, "route": "direct"}
    warrants = numbers(Warrant.objects.filter(claim_key=usual.number))
    api.do("owner2", usual, "withdraw")
    api.do("owner", api.do("owner2", "efps", "new", warrants=warrants, **terms), "join")


def _refuse_to_release_a_pledge(api):
    pledge = Pledge.objects.filter(state="active", owner__code="C001").earliest("pk")
    api.do("owner", pledge, "ask-for-release", reason="示例")
    api.do("bank", pledge, "refuse-release", reason="示例")


def demo_cast():
    places = {"depot": Facility.objects.get(code="DEPOT"), "mill": Facility.objects.get(code="MILL")}
    users = {user.username: user.actor for user in User.objects.all()}
    return Cast(**{field.name: (users | places)[field.name] for field in fields(Cast)})


def _sell_gold(api):
    """Its seller invoices the exchange, which then invoices the buyer."""
    warrants = goods.take_in(cast := demo_cast(), "AU")
    pay_storage(cast, warrants, clock.today())
    completed(
        api,
        warrants,
        contract=nearest_contract("AU", clock.today() + 60 * clock.DAY, calendar()).code,
        price=790,
    )


def _certify_a_weight_that_cannot_be_booked(api):
    """Ten times what was listed, so the books go on differing from the report."""
    cast, weight = demo_cast(), goods.weight_of("SP", 1)
    approve(cast.exchange, declaration := goods.declare(cast, "SP", weight))
    goods.preview(cast, arrival := goods.arrive(cast, declaration, weight), 1)
    commit_list(cast.warehouse, arrival)
    inspect_lots(cast.warehouse, arrival, inspector=party_of(cast.inspector))
    report(api, Inspection.objects.latest("pk").number, weight=weight * 10)
