from datetime import date

import pytest

from delivery.deliveries.models import Delivery
from portal.dayend.closing import close_days
from portal.demo import fill
from portal.demo.stories import deliveries, tariffs
from portal.verification import differences
from receipts.warrants.models import Warrant
from tests.support.channels import Api
from tests.support.warrants import numbers
from tests.support.world import morning


@pytest.mark.parametrize("today", [date(2026, 2, 24)], ids=["after the Spring Festival"])
def test_the_demos_open_delivery_can_be_finished(db, traveller, monkeypatch, today):
    monkeypatch.setattr(fill, "all_stories", lambda: [*deliveries.STORIES, *tariffs.STORIES])
    traveller.move_to(morning(today))
    fill.fill()
    finished, running = Delivery.objects.order_by("pk")
    assert (finished.state, running.state) == ("completed", "open")
    traveller.move_to(morning(running.first_day))
    close_days()
    api, free = Api(), Warrant.objects.filter(product="SN", claim="")
    api.do("owner", running.statements.get(side="seller"), "tender", warrants=numbers(free))
    api.do("exchange", api.do("exchange", running, "propose"), "commit")
    assert {one.state for one in running.statements.all()} == {"completed"}
    assert differences() == []
