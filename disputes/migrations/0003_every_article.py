import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import toolkit.clock
import toolkit.db.fields


class Migration(migrations.Migration):
    dependencies = [
        ("disputes", "0002_remedies"),
        ("exchange", "0004_every_article"),
        ("receipts", "0006_open_cases_and_over_shorts"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalobjection",
            name="own_statement",
            field=toolkit.db.fields.PhraseField(null=True),
        ),
        migrations.AddField(
            model_name="historicalobjection",
            name="test_fee",
            field=toolkit.db.fields.MoneyField(null=True, verbose_name="cost of the test, as claimed"),
        ),
        migrations.AddField(
            model_name="objection",
            name="own_statement",
            field=toolkit.db.fields.PhraseField(null=True),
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
                            ("sound", "Found not to be spoiled after all"),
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
                ("was_valid_through", models.DateField(null=True)),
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
            name="HistoricalHeldAward",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "number",
                    models.CharField(db_index=True, editable=False, max_length=40, verbose_name="number"),
                ),
                ("opened_on", models.DateField(default=toolkit.clock.today, verbose_name="opened on")),
                (
                    "state",
                    models.CharField(
                        choices=[("held", "To be paid on"), ("settled", "Nothing left to pay on")],
                        db_index=True,
                        default="held",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("secured_under", models.CharField(max_length=40, verbose_name="compensation follows")),
                ("amount", toolkit.db.fields.MoneyField(verbose_name="amount")),
                ("paid_out", toolkit.db.fields.MoneyField(default=0, verbose_name="paid on to others")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "objection",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="disputes.objection",
                        verbose_name="dispute",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical compensation held by the exchange",
                "verbose_name_plural": "historical compensation held by the exchange",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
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
                ("cost_a_tender", models.BooleanField(default=False)),
                ("stakes", models.JSONField(default=dict)),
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
        migrations.CreateModel(
            name="HeldAward",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    models.CharField(editable=False, max_length=40, unique=True, verbose_name="number"),
                ),
                ("opened_on", models.DateField(default=toolkit.clock.today, verbose_name="opened on")),
                ("wake_on", models.DateField(db_index=True, editable=False, null=True)),
                (
                    "state",
                    models.CharField(
                        choices=[("held", "To be paid on"), ("settled", "Nothing left to pay on")],
                        db_index=True,
                        default="held",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("secured_under", models.CharField(max_length=40, verbose_name="compensation follows")),
                ("amount", toolkit.db.fields.MoneyField(verbose_name="amount")),
                ("paid_out", toolkit.db.fields.MoneyField(default=0, verbose_name="paid on to others")),
                (
                    "objection",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="disputes.objection",
                        verbose_name="dispute",
                    ),
                ),
            ],
            options={
                "verbose_name": "compensation held by the exchange",
                "verbose_name_plural": "compensation held by the exchange",
                "constraints": [
                    models.UniqueConstraint(fields=("objection", "secured_under"), name="one_held_award")
                ],
            },
        ),
    ]
