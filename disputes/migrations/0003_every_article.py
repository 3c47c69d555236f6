import django.db.models.deletion
from django.db import migrations, models

import toolkit.db.fields


class Migration(migrations.Migration):
    dependencies = [
        ("disputes", "0002_remedies"),
        ("exchange", "0004_every_article"),
        ("receipts", "0006_open_cases_and_over_shorts"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalobjection",
            name="test_fee",
            field=toolkit.db.fields.MoneyField(null=True, verbose_name="cost of the test, as claimed"),
        ),
        migrations.AddField(
            model_name="objection",
            name="test_fee",
            field=toolkit.db.fields.MoneyField(null=True, verbose_name="cost of the test, as claimed"),
        ),
        migrations.AddField(
            model_name="ruling",
            name="at_fault",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="exchange.participant",
                verbose_name="pays in the respondent's place",
            ),
        ),
        migrations.AddField(
            model_name="ruling",
            name="test_fee",
            field=toolkit.db.fields.MoneyField(null=True, verbose_name="cost of the test, paid back"),
        ),
        migrations.AlterField(
            model_name="historicalobjection",
            name="kind",
            field=models.CharField(
                choices=[
                    ("delivery", "Goods delivered on a contract"),
                    ("efp", "Goods from an EFP"),
                    ("factory", "Goods from a factory"),
                    ("outbound", "Goods from a warehouse"),
                    ("mediation", "Mediation"),
                    ("complaint", "Packaging complaint"),
                    ("blame", "Blame for a shortfall"),
                    ("attendance", "Attendance"),
                    ("loss", "Damage or loss in store"),
                ],
                max_length=12,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="objection",
            name="kind",
            field=models.CharField(
                choices=[
                    ("delivery", "Goods delivered on a contract"),
                    ("efp", "Goods from an EFP"),
                    ("factory", "Goods from a factory"),
                    ("outbound", "Goods from a warehouse"),
                    ("mediation", "Mediation"),
                    ("complaint", "Packaging complaint"),
                    ("blame", "Blame for a shortfall"),
                    ("attendance", "Attendance"),
                    ("loss", "Damage or loss in store"),
                ],
                max_length=12,
                verbose_name="kind",
            ),
        ),
        migrations.CreateModel(
            name="Finding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("restated", "Restated, and still deliverable"),
                            ("spot", "Restated, and turned to spot"),
                            ("cancelled", "Cancelled"),
                        ],
                        max_length=10,
                        verbose_name="outcome",
                    ),
                ),
                ("weight", toolkit.db.fields.QuantityField(verbose_name="weight before")),
                ("lost", toolkit.db.fields.QuantityField(verbose_name="weight lost")),
                ("spoiled", models.BooleanField(default=False, verbose_name="what is left is spoiled")),
                ("pieces", models.JSONField(default=list)),
                ("made_on", models.DateField(null=True)),
                (
                    "secured_under",
                    models.CharField(blank=True, max_length=40, verbose_name="compensation follows"),
                ),
                (
                    "ruling",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="findings",
                        to="disputes.ruling",
                        verbose_name="ruling",
                    ),
                ),
                (
                    "warrant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="receipts.warrant",
                        verbose_name="warrant",
                    ),
                ),
            ],
            options={
                "verbose_name": "finding on a warrant",
                "verbose_name_plural": "findings on warrants",
            },
        ),
        migrations.CreateModel(
            name="LossReport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("denied_on", models.DateField(null=True)),
                ("confirmed", models.BooleanField(default=False)),
                (
                    "case",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="loss_report",
                        to="disputes.objection",
                    ),
                ),
                (
                    "raised_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                    ),
                ),
            ],
        ),
    ]
