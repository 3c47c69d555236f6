"""What the demo's stories leave out, so that every kind of record has one to ask for."""

from base64 import b32decode
from decimal import Decimal

from django_otp.oath import totp

from delivery.efp.models import Efp
from exchange.participants import second_factor
from exchange.participants.models import User
from receipts.pledges.models import Pledge
from receipts.warrants.models import Warrant
from tests.support.channels import Api
from tests.support.warrants import numbers
from toolkit import clock


def add_the_rest():
    """Returns the secret of an open invitation."""
    api = Api()
    warrant = Warrant.objects.filter(holder__code="C001", state="live", claim="").order_by("pk").first()
    api.do("owner", "verification-links", "new", warrant=warrant.number)
    api.do("exchange", "closures", "new", day="2027-06-16", reason="示例")
    api.do("exchange", "net-assets", "new", facility="MILL", as_of=clock.today(), amount=Decimal(10**9))
    _settle_an_efp_directly(api)
    _refuse_to_release_a_pledge(api)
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
