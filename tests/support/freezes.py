"""Orders of a made-up court."""

from itertools import count

from portal.demo.cast import party_of
from receipts.freezes import services
from receipts.pledges import services as pledges
from tests.support.steps import upload
from tests.support.world import as_day

_numbers = count(1)


def order():
    return {"reference": f"示例执{next(_numbers)}号", "document": upload()}


def freeze(world, warrants, through=None, by=None):
    terms = {"authority": "示例法院", "ends_on": through and as_day(through), **order()}
    return services.freeze_warrants(by or world.exchange, warrants=warrants, **terms)


def unfreeze(world, case, **inputs):
    services.unfreeze(world.exchange, case, **order(), **inputs)


def pledged(world, warrants):
    pledge = pledges.offer(world.owner, warrants=warrants, bank=party_of(world.bank), reference="1")
    pledges.accept(world.bank, pledge)
    return pledge


def states(*cases):
    return [type(case).objects.get(pk=case.pk).state for case in cases]
