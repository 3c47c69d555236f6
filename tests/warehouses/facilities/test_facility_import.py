from datetime import date

import pytest

from rulebook.errors import Refusal
from tests.support.importing import bring
from warehouses.facilities.models import Capacity

TEXT = (
    "运营单位：示例仓储有限公司\n代码,名称,地区,地址,品种,核定库容,生效日期\n"
    "N1,示例一库,上海,示例路1号,电解铜,500,1996/7/1\n,,,,热卷,600,\n"
    "N2,示例二库,江苏,,沥青,700,2020/1/2\n,,,,铝锭,800,\n"
)


def test_a_facility_is_described_once_for_all_its_products(world):
    bring(world, "facilities", TEXT)
    found = Capacity.objects.filter(facility__code__startswith="N", facility__operator__code="W001")
    fields = ("facility__code", "facility__address", "product", "effective_from")
    assert list(found.order_by("approved").values_list(*fields)) == [
        ("N1", "示例路1号", "CU", date(1996, 7, 1)),
        ("N1", "示例路1号", "HC", date(1996, 7, 1)),
        ("N2", "", "BU", date(2020, 1, 2)),
        ("N2", "", "AL", date(2020, 1, 2)),
    ]


def test_a_name_is_never_taken_from_another_facility(world):
    with pytest.raises(Refusal, match="another code"):
        bring(world, "facilities", TEXT.replace("示例二库", ""))
