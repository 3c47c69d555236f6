"""Open cases get their dated waits on the next night, and an over-short learns which goods it priced."""

from typing import Any

from django.db import migrations


def mark_waits_outdated(apps: Any, _editor: Any) -> None:
    apps.get_model("exchange", "Installation").objects.update(waits_outdated=True)


def name_the_goods_of_over_shorts(apps: Any, _editor: Any) -> None:
    """Only fuel oil's price takes a premium, and only on the way out is it the brand's or the grade's."""
    OverShort, Movement = apps.get_model("warehouses", "OverShort"), apps.get_model("receipts", "Movement")
    for one in OverShort.objects.filter(product="FU", subject_type="receipts.outbound"):
        if moved := Movement.objects.filter(subject_key=one.subject_key).order_by("warrant").first():
            OverShort.objects.filter(pk=one.pk).update(brand=moved.warrant.brand, grade=moved.warrant.grade)


class Migration(migrations.Migration):
    dependencies = [
        ("exchange", "0003_remedies"),
        ("receipts", "0005_remedies"),
        ("warehouses", "0003_remedies"),
    ]
    operations = [
        migrations.RunPython(mark_waits_outdated, migrations.RunPython.noop),
        migrations.RunPython(name_the_goods_of_over_shorts, migrations.RunPython.noop),
    ]
