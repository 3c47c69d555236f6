import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import exchange.products
import toolkit.clock
import toolkit.db.fields


class Migration(migrations.Migration):
    dependencies = [
        ("exchange", "0004_every_article"),
        ("receipts", "0006_open_cases_and_over_shorts"),
        ("toolkit", "0002_column_choices"),
        ("warehouses", "0004_every_article"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="SealedSample",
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
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("awaited", "Seal not recorded yet"),
                            ("sealed", "Sealed and kept"),
                            ("tested", "Unsealed and tested"),
                            ("missing", "Not kept"),
                        ],
                        default="awaited",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("tank", models.CharField(blank=True, max_length=120, verbose_name="tank sampled")),
                ("seal", models.CharField(blank=True, max_length=120, verbose_name="seal number")),
                ("kept_at", models.CharField(blank=True, max_length=200, verbose_name="kept at")),
                (
                    "result",
                    models.CharField(
                        blank=True,
                        choices=[("passed", "Passed"), ("failed", "Failed")],
                        max_length=6,
                        verbose_name="result of the B sample",
                    ),
                ),
            ],
            options={
                "verbose_name": "sealed B sample",
                "verbose_name_plural": "sealed B samples",
            },
        ),
        migrations.CreateModel(
            name="SpotMove",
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
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("due", "To be moved"),
                            ("moved", "In a spot tank"),
                            ("needless", "Nothing left to move"),
                        ],
                        db_index=True,
                        default="due",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("from_tank", models.CharField(blank=True, max_length=40, verbose_name="from tank")),
                ("tank", models.CharField(blank=True, max_length=40, verbose_name="spot tank")),
                ("moved_on", models.DateField(null=True, verbose_name="moved on")),
            ],
            options={
                "verbose_name": "move to a spot tank",
                "verbose_name_plural": "moves to spot tanks",
            },
        ),
        migrations.CreateModel(
            name="WithheldPaper",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="YearlyInspection",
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
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("due", "Not yet inspected"),
                            ("done", "Inspected"),
                            ("lapsed", "Nothing left in store"),
                        ],
                        db_index=True,
                        default="due",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("year", models.PositiveSmallIntegerField(verbose_name="year")),
            ],
            options={
                "verbose_name": "yearly inspection",
                "verbose_name_plural": "yearly inspections",
            },
        ),
        migrations.AddField(
            model_name="historicalissue",
            name="site",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="warehouses.site",
                verbose_name="pickup site",
            ),
        ),
        migrations.AddField(
            model_name="historicalpickup",
            name="full_particulars",
            field=models.BooleanField(default=False, verbose_name="every load must be fully described"),
        ),
        migrations.AddField(
            model_name="historicalpickup",
            name="grammage",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="grammage (g/m²)"),
        ),
        migrations.AddField(
            model_name="historicalpickup",
            name="papers",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="historicalpickup",
            name="sizes_wanted",
            field=models.CharField(blank=True, default="", max_length=200, verbose_name="sizes wished for"),
        ),
        migrations.AddField(
            model_name="historicalpickup",
            name="width",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="width (mm)"),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="certified",
            field=toolkit.db.fields.QuantityField(null=True),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="core_diameter",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="core diameter (mm)"),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="edge",
            field=models.CharField(blank=True, default="", max_length=60, verbose_name="edge"),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="grade",
            field=models.CharField(blank=True, default="", max_length=60, verbose_name="grade"),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="grammage",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="grammage (g/m²)"),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="inspection",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="warehouses.inspection",
                verbose_name="inspection",
            ),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="kept_apart",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="length",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="length (m)"),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="own_weight",
            field=toolkit.db.fields.QuantityField(null=True, verbose_name="weight by the factory"),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="packaging",
            field=models.CharField(blank=True, default="", max_length=60, verbose_name="packaging"),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="pieces",
            field=models.PositiveIntegerField(null=True, verbose_name="rolls or bags"),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="produced_on",
            field=models.DateField(null=True, verbose_name="production date of imported goods"),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="roll_diameter",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="roll diameter (mm)"),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="samples_confirmed_on",
            field=models.DateField(null=True, verbose_name="samples confirmed on"),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="tank",
            field=models.CharField(blank=True, default="", max_length=40, verbose_name="tank"),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="width",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="width (mm)"),
        ),
        migrations.AddField(
            model_name="issue",
            name="site",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="warehouses.site",
                verbose_name="pickup site",
            ),
        ),
        migrations.AddField(
            model_name="pickup",
            name="full_particulars",
            field=models.BooleanField(default=False, verbose_name="every load must be fully described"),
        ),
        migrations.AddField(
            model_name="pickup",
            name="grammage",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="grammage (g/m²)"),
        ),
        migrations.AddField(
            model_name="pickup",
            name="papers",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="pickup",
            name="sizes_wanted",
            field=models.CharField(blank=True, default="", max_length=200, verbose_name="sizes wished for"),
        ),
        migrations.AddField(
            model_name="pickup",
            name="width",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="width (mm)"),
        ),
        migrations.AddField(
            model_name="shipment",
            name="certified",
            field=toolkit.db.fields.QuantityField(null=True),
        ),
        migrations.AddField(
            model_name="shipment",
            name="core_diameter",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="core diameter (mm)"),
        ),
        migrations.AddField(
            model_name="shipment",
            name="edge",
            field=models.CharField(blank=True, default="", max_length=60, verbose_name="edge"),
        ),
        migrations.AddField(
            model_name="shipment",
            name="grade",
            field=models.CharField(blank=True, default="", max_length=60, verbose_name="grade"),
        ),
        migrations.AddField(
            model_name="shipment",
            name="grammage",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="grammage (g/m²)"),
        ),
        migrations.AddField(
            model_name="shipment",
            name="inspection",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="warehouses.inspection",
                verbose_name="inspection",
            ),
        ),
        migrations.AddField(
            model_name="shipment",
            name="kept_apart",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="shipment",
            name="length",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="length (m)"),
        ),
        migrations.AddField(
            model_name="shipment",
            name="own_weight",
            field=toolkit.db.fields.QuantityField(null=True, verbose_name="weight by the factory"),
        ),
        migrations.AddField(
            model_name="shipment",
            name="packaging",
            field=models.CharField(blank=True, default="", max_length=60, verbose_name="packaging"),
        ),
        migrations.AddField(
            model_name="shipment",
            name="pieces",
            field=models.PositiveIntegerField(null=True, verbose_name="rolls or bags"),
        ),
        migrations.AddField(
            model_name="shipment",
            name="produced_on",
            field=models.DateField(null=True, verbose_name="production date of imported goods"),
        ),
        migrations.AddField(
            model_name="shipment",
            name="roll_diameter",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="roll diameter (mm)"),
        ),
        migrations.AddField(
            model_name="shipment",
            name="samples_confirmed_on",
            field=models.DateField(null=True, verbose_name="samples confirmed on"),
        ),
        migrations.AddField(
            model_name="shipment",
            name="tank",
            field=models.CharField(blank=True, default="", max_length=40, verbose_name="tank"),
        ),
        migrations.AddField(
            model_name="shipment",
            name="width",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="width (mm)"),
        ),
        migrations.AddField(
            model_name="warrant",
            name="accepted_elsewhere_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="warrant",
            name="damage",
            field=models.CharField(
                blank=True,
                choices=[
                    ("spoiled", "Damaged, and not fit for delivery"),
                    ("short", "Part of the goods is lost"),
                ],
                db_default="",
                default="",
                max_length=8,
                verbose_name="found by a ruling",
            ),
        ),
        migrations.AddField(
            model_name="warrant",
            name="held_under",
            field=models.CharField(
                blank=True,
                db_default="",
                default="",
                max_length=40,
                verbose_name="held for damage or loss under",
            ),
        ),
        migrations.AlterField(
            model_name="historicalshipment",
            name="size",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="size (mm)"),
        ),
        migrations.AlterField(
            model_name="historicalshipment",
            name="temperature",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="temperature (°C)"),
        ),
        migrations.AlterField(
            model_name="shipment",
            name="size",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="size (mm)"),
        ),
        migrations.AlterField(
            model_name="shipment",
            name="temperature",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="temperature (°C)"),
        ),
        migrations.CreateModel(
            name="BoughtWarrant",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("since", models.PositiveIntegerField()),
                (
                    "purchase",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="named",
                        to="receipts.purchase",
                    ),
                ),
                (
                    "warrant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="receipts.warrant"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Certificate",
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
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                ("filed_on", models.DateField(verbose_name="filed on")),
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="facility",
                    ),
                ),
                ("pieces", models.ManyToManyField(related_name="+", to="warehouses.piece")),
                ("warrants", models.ManyToManyField(related_name="+", to="receipts.warrant")),
            ],
            options={
                "verbose_name": "quality certificate",
                "verbose_name_plural": "quality certificates",
            },
        ),
        migrations.CreateModel(
            name="CountOrder",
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
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("ordered", "Awaiting the count"),
                            ("completed", "Counted"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="ordered",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("due_on", models.DateField(verbose_name="last day")),
                ("reason", models.TextField(verbose_name="reason")),
                ("after", models.PositiveBigIntegerField(default=0)),
                (
                    "count",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="receipts.stockcount",
                        verbose_name="stock count",
                    ),
                ),
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="warehouse",
                    ),
                ),
            ],
            options={
                "verbose_name": "ordered count",
                "verbose_name_plural": "ordered counts",
            },
        ),
        migrations.CreateModel(
            name="FormerQuantity",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("quantity", toolkit.db.fields.QuantityField()),
                ("changed_on", models.DateField()),
                ("paid_through", models.DateField(null=True)),
                ("nothing_left", models.BooleanField(default=False)),
                (
                    "warrant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="receipts.warrant"
                    ),
                ),
            ],
            options={
                "ordering": ("pk",),
            },
        ),
        migrations.CreateModel(
            name="HistoricalCountOrder",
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
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("ordered", "Awaiting the count"),
                            ("completed", "Counted"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="ordered",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("due_on", models.DateField(verbose_name="last day")),
                ("reason", models.TextField(verbose_name="reason")),
                ("after", models.PositiveBigIntegerField(default=0)),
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
                    "count",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="receipts.stockcount",
                        verbose_name="stock count",
                    ),
                ),
                (
                    "facility",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="warehouse",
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
            ],
            options={
                "verbose_name": "historical ordered count",
                "verbose_name_plural": "historical ordered counts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalInspectionOrder",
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
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("ordered", "Awaiting the report"),
                            ("passed", "Passed"),
                            ("failed", "Failed: awaiting the exchange"),
                            ("held", "Failed: warrants held"),
                            ("closed", "Failed: no warrant held"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="ordered",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("slot", models.CharField(blank=True, max_length=40, verbose_name="slot or tank")),
                ("reason", models.TextField(verbose_name="reason")),
                ("own_reason", toolkit.db.fields.PhraseField(null=True)),
                ("reported_on", models.DateField(null=True, verbose_name="report dated")),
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
                    "facility",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="warehouse",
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
                    "inspector",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="inspector",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical ordered inspection",
                "verbose_name_plural": "historical ordered inspections",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOverShortInvoice",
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
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("due", "Awaiting the invoice"),
                            ("given", "Invoice given"),
                            ("void", "Void"),
                        ],
                        db_index=True,
                        default="due",
                        max_length=5,
                        verbose_name="state",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("ordinary", "Ordinary invoice, from the owner"),
                            ("settlement", "Gold settlement invoice, from the exchange"),
                        ],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("amount", toolkit.db.fields.WorkingField(verbose_name="amount")),
                (
                    "invoice_number",
                    models.CharField(blank=True, max_length=60, verbose_name="invoice number"),
                ),
                ("given_on", models.DateField(null=True, verbose_name="given on")),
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
                    "over_short",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="warehouses.overshort",
                        verbose_name="over-short settlement",
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical gold over-short invoice",
                "verbose_name_plural": "historical gold over-short invoices",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSealedSample",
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
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("awaited", "Seal not recorded yet"),
                            ("sealed", "Sealed and kept"),
                            ("tested", "Unsealed and tested"),
                            ("missing", "Not kept"),
                        ],
                        default="awaited",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("tank", models.CharField(blank=True, max_length=120, verbose_name="tank sampled")),
                ("seal", models.CharField(blank=True, max_length=120, verbose_name="seal number")),
                ("kept_at", models.CharField(blank=True, max_length=200, verbose_name="kept at")),
                (
                    "result",
                    models.CharField(
                        blank=True,
                        choices=[("passed", "Passed"), ("failed", "Failed")],
                        max_length=6,
                        verbose_name="result of the B sample",
                    ),
                ),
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
                    "facility",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="warehouse",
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
                    "inspection",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="warehouses.inspection",
                        verbose_name="inspection",
                    ),
                ),
                (
                    "inspector",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="inspector",
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical sealed B sample",
                "verbose_name_plural": "historical sealed B samples",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSpotMove",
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
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("due", "To be moved"),
                            ("moved", "In a spot tank"),
                            ("needless", "Nothing left to move"),
                        ],
                        db_index=True,
                        default="due",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("from_tank", models.CharField(blank=True, max_length=40, verbose_name="from tank")),
                ("tank", models.CharField(blank=True, max_length=40, verbose_name="spot tank")),
                ("moved_on", models.DateField(null=True, verbose_name="moved on")),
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
                    "facility",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="warehouse",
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
            ],
            options={
                "verbose_name": "historical move to a spot tank",
                "verbose_name_plural": "historical moves to spot tanks",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalYearlyInspection",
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
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("due", "Not yet inspected"),
                            ("done", "Inspected"),
                            ("lapsed", "Nothing left in store"),
                        ],
                        db_index=True,
                        default="due",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("year", models.PositiveSmallIntegerField(verbose_name="year")),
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
                    "facility",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="warehouse",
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
            ],
            options={
                "verbose_name": "historical yearly inspection",
                "verbose_name_plural": "historical yearly inspections",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="InspectionOrder",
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
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("ordered", "Awaiting the report"),
                            ("passed", "Passed"),
                            ("failed", "Failed: awaiting the exchange"),
                            ("held", "Failed: warrants held"),
                            ("closed", "Failed: no warrant held"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="ordered",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("slot", models.CharField(blank=True, max_length=40, verbose_name="slot or tank")),
                ("reason", models.TextField(verbose_name="reason")),
                ("own_reason", toolkit.db.fields.PhraseField(null=True)),
                ("reported_on", models.DateField(null=True, verbose_name="report dated")),
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="warehouse",
                    ),
                ),
                (
                    "inspector",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="inspector",
                    ),
                ),
                ("tested", models.ManyToManyField(related_name="ordered_inspections", to="receipts.warrant")),
            ],
            options={
                "verbose_name": "ordered inspection",
                "verbose_name_plural": "ordered inspections",
            },
        ),
        migrations.CreateModel(
            name="OverShortInvoice",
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
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("due", "Awaiting the invoice"),
                            ("given", "Invoice given"),
                            ("void", "Void"),
                        ],
                        db_index=True,
                        default="due",
                        max_length=5,
                        verbose_name="state",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("ordinary", "Ordinary invoice, from the owner"),
                            ("settlement", "Gold settlement invoice, from the exchange"),
                        ],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("amount", toolkit.db.fields.WorkingField(verbose_name="amount")),
                (
                    "invoice_number",
                    models.CharField(blank=True, max_length=60, verbose_name="invoice number"),
                ),
                ("given_on", models.DateField(null=True, verbose_name="given on")),
                (
                    "over_short",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.overshort",
                        verbose_name="over-short settlement",
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "gold over-short invoice",
                "verbose_name_plural": "gold over-short invoices",
            },
        ),
        migrations.CreateModel(
            name="Particulars",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("facility_name", models.CharField(max_length=120)),
                ("facility_address", models.CharField(blank=True, max_length=200)),
                ("keeper_name", models.CharField(max_length=120)),
                ("depositor_name", models.CharField(blank=True, max_length=120)),
                ("depositor_address", models.CharField(blank=True, max_length=200)),
                ("packaging", models.CharField(blank=True, max_length=120)),
                ("piece_count", models.PositiveIntegerField(null=True)),
                ("marks", models.CharField(blank=True, max_length=120)),
                ("storage_rate", toolkit.db.fields.FigureField(null=True)),
                ("issued_by", models.CharField(blank=True, max_length=250)),
                ("issued_at", models.CharField(blank=True, max_length=200)),
                (
                    "depositor",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                    ),
                ),
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.facility",
                    ),
                ),
                (
                    "seal",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.keeperseal",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="warrant",
            name="as_issued",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="warrants",
                to="receipts.particulars",
            ),
        ),
        migrations.AddIndex(
            model_name="warrant",
            index=models.Index(
                condition=models.Q(("held_under__gt", "")), fields=["held_under"], name="held_for_a_loss"
            ),
        ),
        migrations.AddField(
            model_name="sealedsample",
            name="facility",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="warehouses.facility",
                verbose_name="warehouse",
            ),
        ),
        migrations.AddField(
            model_name="sealedsample",
            name="inspection",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="sealed_sample",
                to="warehouses.inspection",
                verbose_name="inspection",
            ),
        ),
        migrations.AddField(
            model_name="sealedsample",
            name="inspector",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="exchange.participant",
                verbose_name="inspector",
            ),
        ),
        migrations.AddField(
            model_name="sealedsample",
            name="owner",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="exchange.participant",
                verbose_name="owner",
            ),
        ),
        migrations.AddField(
            model_name="spotmove",
            name="facility",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="warehouses.facility",
                verbose_name="warehouse",
            ),
        ),
        migrations.AddField(
            model_name="spotmove",
            name="warrants",
            field=models.ManyToManyField(related_name="spot_moves", to="receipts.warrant"),
        ),
        migrations.AddField(
            model_name="withheldpaper",
            name="document",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="withheld", to="toolkit.document"
            ),
        ),
        migrations.AddField(
            model_name="yearlyinspection",
            name="facility",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="warehouses.facility",
                verbose_name="warehouse",
            ),
        ),
        migrations.AddConstraint(
            model_name="yearlyinspection",
            constraint=models.UniqueConstraint(
                fields=("facility", "product", "year"), name="one_yearly_inspection"
            ),
        ),
    ]
