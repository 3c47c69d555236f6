"""What the demo's stories leave out, so that every kind of record has one to ask for."""

from decimal import Decimal

from receipts.warrants.models import Warrant
from tests.support.channels import Api
from toolkit import clock


def add_the_rest():
    """Returns the secret of an open invitation."""
    api = Api()
    warrant = Warrant.objects.filter(holder__code="C001", state="live", claim="").order_by("pk").first()
    api.do("owner", "verification-links", "new", warrant=warrant.number)
    api.do("exchange", "closures", "new", day="2027-06-16", reason="示例")
    api.do("exchange", "net-assets", "new", facility="MILL", as_of=clock.today(), amount=Decimal(10**9))
    invited = api.post("owner", "invitations", "new", {"participant": "C001", "name": "示例"})
    return invited.json()["secret"].rstrip("/").rpartition("/")[2]
