from receipts.warrants.models import Warrant
from tests.support.warrants import numbers, stock


def test_numbers_that_imported_records_hold_are_passed_over(world):
    first, second = stock(world, count=2)
    ahead = [f"CD{second.pk + step:07d}" for step in range(1, 6)]
    Warrant.objects.filter(pk=first.pk).update(number=ahead[0])
    Warrant.objects.filter(pk=second.pk).update(number=ahead[2])
    assert numbers(stock(world, count=3)) == [ahead[1], ahead[3], ahead[4]]
