from toolkit import clock
from warehouses.facilities.models import Site


def test_an_old_version_of_a_record_can_be_rebuilt(world, api):
    site, before = Site.objects.first(), clock.now()
    api.do("exchange", site, "edit", notice_days=site.notice_days + 1)
    assert site.history.as_of(before).notice_days == site.notice_days
