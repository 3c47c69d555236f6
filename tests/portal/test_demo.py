"""The filled demo."""

from datetime import date

import pytest
from django.core.management import call_command

from exchange.ledger.models import Charge
from portal.demo.fill import fill
from portal.verification import differences
from receipts.pickups.models import Pickup
from receipts.warrants.models import Warrant
from tests.support.channels import Api, Refused
from tests.support.world import morning
from toolkit import clock


@pytest.mark.standalone
@pytest.mark.parametrize("today", [date(2026, 2, 24), date(2026, 10, 8)], ids=str)
def test_the_demo_holds_every_story_whatever_the_date(db, traveller, today):
    traveller.move_to(morning(today))
    fill()
    assert differences() == []
    assert {"late_fee", "lapse_fee", "compensation", "termination_refund"} <= {
        c.kind for c in Charge.objects.all()
    }
    assert Pickup.objects.exclude(awaited_price="").count() == 1
    last_day = Warrant.objects.filter(state="live", valid_through=clock.today()).first()

    Api().do("owner", "days", "advance", days=1)
    last_day.refresh_from_db()
    assert last_day.state == "spot"


def test_a_real_installation_cannot_move_its_date(api):
    with pytest.raises(Refused, match="demo"):
        api.do("exchange", "days", "advance", days=1)


@pytest.mark.standalone
def test_the_openapi_document_is_valid_and_free_of_warnings(db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "/api/v1/pickups/{key}/terminate/" in (tmp_path / "schema.yaml").read_text()
