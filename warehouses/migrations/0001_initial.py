import datetime
from decimal import Decimal

import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import exchange.products
import toolkit.clock
import toolkit.db.fields
import warehouses.inspections.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("exchange", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Depositor",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=20, unique=True, verbose_name="code")),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                ("id_ending", models.CharField(max_length=4, verbose_name="ID ends in")),
                ("company", models.CharField(max_length=120, verbose_name="producer or importing bank")),
                (
                    "origin",
                    models.CharField(
                        choices=[("domestic", "Domestic"), ("imported", "Imported")],
                        max_length=10,
                        verbose_name="brings",
                    ),
                ),
                ("active", models.BooleanField(default=True, verbose_name="active")),
            ],
            options={
                "verbose_name": "gold depositor",
                "verbose_name_plural": "gold depositors",
            },
        ),
        migrations.CreateModel(
            name="Brand",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                ("producer", models.CharField(max_length=120, verbose_name="producer")),
                ("name", models.CharField(blank=True, max_length=60, verbose_name="brand")),
                ("spelling", models.TextField(editable=False)),
            ],
            options={
                "verbose_name": "brand",
                "verbose_name_plural": "brands",
                "constraints": [
                    models.UniqueConstraint(fields=("product", "spelling"), name="one_brand_a_name")
                ],
            },
        ),
        migrations.CreateModel(
            name="DeclarationTerms",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("deposit_rate", toolkit.db.fields.MoneyField(null=True, verbose_name="deposit a unit")),
                (
                    "approval_days",
                    models.PositiveSmallIntegerField(null=True, verbose_name="days an approval lasts"),
                ),
                ("notice", models.CharField(blank=True, max_length=120, verbose_name="notice")),
            ],
            options={
                "verbose_name": "declaration terms",
                "verbose_name_plural": "declaration terms",
                "constraints": [
                    models.UniqueConstraint(
                        fields=("product", "effective_from"), name="one_set_of_terms_a_day"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Facility",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=20, unique=True, verbose_name="code")),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[("warehouse", "Warehouse"), ("factory", "Factory")],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("region", models.CharField(max_length=40, verbose_name="region")),
                ("address", models.CharField(blank=True, max_length=200, verbose_name="address")),
                (
                    "operator",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="facilities",
                        to="exchange.participant",
                        verbose_name="operator",
                    ),
                ),
            ],
            options={
                "verbose_name": "facility",
                "verbose_name_plural": "facilities",
            },
        ),
        migrations.CreateModel(
            name="Declaration",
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
                            ("submitted", "Awaiting approval"),
                            ("returned", "Returned for correction"),
                            ("approved", "Approved"),
                            ("received", "Goods in, awaiting warrants"),
                            ("completed", "Completed"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("expired", "Expired unused"),
                        ],
                        db_index=True,
                        default="submitted",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="declared")),
                ("producer", models.CharField(blank=True, max_length=120, verbose_name="producer")),
                ("grade", models.CharField(blank=True, max_length=60, verbose_name="grade")),
                ("expected_on", models.DateField(verbose_name="expected on")),
                ("resubmitted_on", models.DateField(null=True, verbose_name="resubmitted on")),
                ("approved_on", models.DateField(null=True, verbose_name="approved on")),
                ("extension_asked", models.DateField(null=True, verbose_name="extension asked through")),
                ("extended_through", models.DateField(null=True)),
                ("approval_days", models.PositiveSmallIntegerField(null=True)),
                ("deposit_rate", toolkit.db.fields.MoneyField(null=True)),
                ("deposit", toolkit.db.fields.WorkingField(verbose_name="deposit")),
                ("refunded", toolkit.db.fields.WorkingField(null=True, verbose_name="deposit returned")),
                ("forfeited", toolkit.db.fields.WorkingField(null=True, verbose_name="deposit forfeited")),
                (
                    "member",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="member",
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
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="declarations",
                        to="warehouses.facility",
                        verbose_name="warehouse",
                    ),
                ),
            ],
            options={
                "verbose_name": "inbound declaration",
                "verbose_name_plural": "inbound declarations",
            },
        ),
        migrations.CreateModel(
            name="CoverRate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("rate", toolkit.db.fields.MoneyField(verbose_name="cover a tonne")),
                ("waived", models.BooleanField(default=False, verbose_name="cover waived")),
                ("letter_waived", models.BooleanField(default=False, verbose_name="guarantee letter waived")),
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="factory",
                    ),
                ),
            ],
            options={
                "verbose_name": "cover rate",
                "verbose_name_plural": "cover rates",
            },
        ),
        migrations.CreateModel(
            name="CapacityChange",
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
                            ("applied", "Awaiting approval"),
                            ("approved", "Approved"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="applied",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("daily", toolkit.db.fields.QuantityField(verbose_name="daily capacity")),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("last_day", models.DateField(null=True, verbose_name="last day")),
                ("reason", models.TextField(verbose_name="reason")),
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="factory",
                    ),
                ),
            ],
            options={
                "verbose_name": "change of daily capacity",
                "verbose_name_plural": "changes of daily capacity",
            },
        ),
        migrations.CreateModel(
            name="Capacity",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("approved", toolkit.db.fields.QuantityField(verbose_name="approved capacity")),
                ("daily", toolkit.db.fields.QuantityField(null=True, verbose_name="daily capacity")),
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="capacities",
                        to="warehouses.facility",
                        verbose_name="facility",
                    ),
                ),
            ],
            options={
                "verbose_name": "capacity",
                "verbose_name_plural": "capacities",
            },
        ),
        migrations.CreateModel(
            name="Arrival",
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
                    "origin",
                    models.CharField(
                        choices=[("domestic", "Domestic"), ("imported", "Imported")],
                        default="domestic",
                        max_length=10,
                        verbose_name="origin",
                    ),
                ),
                ("bonded", models.BooleanField(default=False, verbose_name="bonded")),
                ("producer", models.CharField(blank=True, max_length=120, verbose_name="producer")),
                ("brand", models.CharField(blank=True, max_length=60, verbose_name="brand")),
                ("grade", models.CharField(blank=True, max_length=60, verbose_name="grade")),
                ("size", models.CharField(blank=True, max_length=60, verbose_name="size")),
                ("goods_date", models.DateField(null=True, verbose_name="goods date")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("logged", "Logged"),
                            ("issuing", "Warrants applied for"),
                            ("warranted", "Under warrants"),
                            ("void", "Makes no warrant"),
                        ],
                        default="logged",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("arrived_on", models.DateField(verbose_name="arrived on")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("slot", models.CharField(blank=True, max_length=40, verbose_name="slot or tank")),
                ("forms", models.JSONField(default=list)),
                (
                    "listing",
                    models.CharField(
                        blank=True,
                        choices=[("preview", "In preview"), ("committed", "Committed")],
                        max_length=10,
                        verbose_name="packing list",
                    ),
                ),
                ("papers", models.JSONField(default=list)),
                ("signed", models.JSONField(default=list)),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="owner",
                    ),
                ),
                (
                    "declaration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="arrivals",
                        to="warehouses.declaration",
                        verbose_name="declaration",
                    ),
                ),
                (
                    "depositor",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.depositor",
                        verbose_name="depositor",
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
                "verbose_name": "arrival",
                "verbose_name_plural": "arrivals",
            },
        ),
        migrations.CreateModel(
            name="Fee",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("subject_type", models.CharField(blank=True, max_length=60)),
                (
                    "subject_key",
                    models.CharField(blank=True, db_index=True, max_length=150, verbose_name="concerns"),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("storage", "Storage"),
                            ("inbound", "Inbound handling"),
                            ("outbound", "Outbound handling"),
                            ("transfer", "Transfer fee"),
                            ("transport", "Transport between vaults"),
                        ],
                        max_length=12,
                    ),
                ),
                ("part", models.CharField(max_length=40)),
                ("quantity", toolkit.db.fields.QuantityField()),
                ("day", models.DateField(db_index=True)),
                (
                    "charge",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="fee",
                        to="exchange.charge",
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
                    "payer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                    ),
                ),
            ],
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
                ("row", models.PositiveIntegerField(null=True, verbose_name="row")),
                ("position", models.PositiveIntegerField(null=True, verbose_name="proposed warrant")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("file", "Correct the file"),
                            ("group", "Move pieces"),
                            ("piece", "Keeps the piece out"),
                            ("note", "Note only"),
                        ],
                        max_length=5,
                        verbose_name="effect",
                    ),
                ),
                ("message", toolkit.db.fields.PhraseField(verbose_name="problem")),
                ("citation", toolkit.db.fields.CitationField(null=True)),
                (
                    "arrival",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="findings",
                        to="warehouses.arrival",
                        verbose_name="arrival",
                    ),
                ),
            ],
            options={
                "verbose_name": "packing list problem",
                "verbose_name_plural": "problems and notes on the packing list",
            },
        ),
        migrations.CreateModel(
            name="Group",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                (
                    "origin",
                    models.CharField(
                        choices=[("domestic", "Domestic"), ("imported", "Imported")],
                        default="domestic",
                        max_length=10,
                        verbose_name="origin",
                    ),
                ),
                ("bonded", models.BooleanField(default=False, verbose_name="bonded")),
                ("producer", models.CharField(blank=True, max_length=120, verbose_name="producer")),
                ("brand", models.CharField(blank=True, max_length=60, verbose_name="brand")),
                ("grade", models.CharField(blank=True, max_length=60, verbose_name="grade")),
                ("size", models.CharField(blank=True, max_length=60, verbose_name="size")),
                ("goods_date", models.DateField(null=True, verbose_name="goods date")),
                ("position", models.PositiveIntegerField(verbose_name="proposed warrant")),
                ("weight", toolkit.db.fields.QuantityField(verbose_name="weight")),
                ("piece_count", models.PositiveIntegerField(verbose_name="pieces")),
                ("slot", models.CharField(blank=True, max_length=40, verbose_name="slot")),
                ("lot", models.CharField(blank=True, max_length=60, verbose_name="inspection lot")),
                (
                    "arrival",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="groups",
                        to="warehouses.arrival",
                        verbose_name="arrival",
                    ),
                ),
            ],
            options={
                "verbose_name": "proposed warrant",
                "verbose_name_plural": "proposed warrants",
            },
        ),
        migrations.CreateModel(
            name="Guarantee",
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
                        choices=[
                            ("lodged", "Awaiting acceptance"),
                            ("accepted", "Accepted"),
                            ("rejected", "Rejected"),
                            ("ended", "Ended"),
                            ("dishonoured", "Not honoured"),
                        ],
                        db_index=True,
                        default="lodged",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("bank", "Bank guarantee"),
                            ("letter", "Guarantee letter"),
                            ("other", "Other security"),
                        ],
                        max_length=8,
                        verbose_name="kind",
                    ),
                ),
                ("guarantor", models.CharField(max_length=120, verbose_name="guarantor")),
                ("reference", models.CharField(max_length=60, verbose_name="document number")),
                ("amount", toolkit.db.fields.MoneyField(verbose_name="amount")),
                ("drawn", toolkit.db.fields.MoneyField(default=Decimal("0.00"), verbose_name="drawn")),
                ("starts_on", models.DateField(verbose_name="first day")),
                ("ends_on", models.DateField(verbose_name="last day")),
                ("amount_set_on", models.DateField(default=datetime.date(1, 1, 1))),
                (
                    "asked_amount",
                    toolkit.db.fields.MoneyField(null=True, verbose_name="lower amount asked for"),
                ),
                ("warned", models.BooleanField(default=False)),
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="factory",
                    ),
                ),
            ],
            options={
                "verbose_name": "guarantee",
                "verbose_name_plural": "guarantees",
            },
        ),
        migrations.CreateModel(
            name="HistoricalArrival",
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
                    "origin",
                    models.CharField(
                        choices=[("domestic", "Domestic"), ("imported", "Imported")],
                        default="domestic",
                        max_length=10,
                        verbose_name="origin",
                    ),
                ),
                ("bonded", models.BooleanField(default=False, verbose_name="bonded")),
                ("producer", models.CharField(blank=True, max_length=120, verbose_name="producer")),
                ("brand", models.CharField(blank=True, max_length=60, verbose_name="brand")),
                ("grade", models.CharField(blank=True, max_length=60, verbose_name="grade")),
                ("size", models.CharField(blank=True, max_length=60, verbose_name="size")),
                ("goods_date", models.DateField(null=True, verbose_name="goods date")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("logged", "Logged"),
                            ("issuing", "Warrants applied for"),
                            ("warranted", "Under warrants"),
                            ("void", "Makes no warrant"),
                        ],
                        default="logged",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("arrived_on", models.DateField(verbose_name="arrived on")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("slot", models.CharField(blank=True, max_length=40, verbose_name="slot or tank")),
                ("forms", models.JSONField(default=list)),
                (
                    "listing",
                    models.CharField(
                        blank=True,
                        choices=[("preview", "In preview"), ("committed", "Committed")],
                        max_length=10,
                        verbose_name="packing list",
                    ),
                ),
                ("papers", models.JSONField(default=list)),
                ("signed", models.JSONField(default=list)),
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
                    "declaration",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="warehouses.declaration",
                        verbose_name="declaration",
                    ),
                ),
                (
                    "depositor",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="warehouses.depositor",
                        verbose_name="depositor",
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
                "verbose_name": "historical arrival",
                "verbose_name_plural": "historical arrivals",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalBrand",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                ("producer", models.CharField(max_length=120, verbose_name="producer")),
                ("name", models.CharField(blank=True, max_length=60, verbose_name="brand")),
                ("spelling", models.TextField(editable=False)),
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
            ],
            options={
                "verbose_name": "historical brand",
                "verbose_name_plural": "historical brands",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCapacity",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("approved", toolkit.db.fields.QuantityField(verbose_name="approved capacity")),
                ("daily", toolkit.db.fields.QuantityField(null=True, verbose_name="daily capacity")),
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
                        verbose_name="facility",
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
                "verbose_name": "historical capacity",
                "verbose_name_plural": "historical capacities",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCapacityChange",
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
                            ("applied", "Awaiting approval"),
                            ("approved", "Approved"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="applied",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("daily", toolkit.db.fields.QuantityField(verbose_name="daily capacity")),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("last_day", models.DateField(null=True, verbose_name="last day")),
                ("reason", models.TextField(verbose_name="reason")),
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
                        verbose_name="factory",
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
                "verbose_name": "historical change of daily capacity",
                "verbose_name_plural": "historical changes of daily capacity",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCoverRate",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("rate", toolkit.db.fields.MoneyField(verbose_name="cover a tonne")),
                ("waived", models.BooleanField(default=False, verbose_name="cover waived")),
                ("letter_waived", models.BooleanField(default=False, verbose_name="guarantee letter waived")),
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
                        verbose_name="factory",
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
                "verbose_name": "historical cover rate",
                "verbose_name_plural": "historical cover rates",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDeclaration",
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
                            ("submitted", "Awaiting approval"),
                            ("returned", "Returned for correction"),
                            ("approved", "Approved"),
                            ("received", "Goods in, awaiting warrants"),
                            ("completed", "Completed"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("expired", "Expired unused"),
                        ],
                        db_index=True,
                        default="submitted",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="declared")),
                ("producer", models.CharField(blank=True, max_length=120, verbose_name="producer")),
                ("grade", models.CharField(blank=True, max_length=60, verbose_name="grade")),
                ("expected_on", models.DateField(verbose_name="expected on")),
                ("resubmitted_on", models.DateField(null=True, verbose_name="resubmitted on")),
                ("approved_on", models.DateField(null=True, verbose_name="approved on")),
                ("extension_asked", models.DateField(null=True, verbose_name="extension asked through")),
                ("extended_through", models.DateField(null=True)),
                ("approval_days", models.PositiveSmallIntegerField(null=True)),
                ("deposit_rate", toolkit.db.fields.MoneyField(null=True)),
                ("deposit", toolkit.db.fields.WorkingField(verbose_name="deposit")),
                ("refunded", toolkit.db.fields.WorkingField(null=True, verbose_name="deposit returned")),
                ("forfeited", toolkit.db.fields.WorkingField(null=True, verbose_name="deposit forfeited")),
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
                    "member",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="member",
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
                "verbose_name": "historical inbound declaration",
                "verbose_name_plural": "historical inbound declarations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDeclarationTerms",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("deposit_rate", toolkit.db.fields.MoneyField(null=True, verbose_name="deposit a unit")),
                (
                    "approval_days",
                    models.PositiveSmallIntegerField(null=True, verbose_name="days an approval lasts"),
                ),
                ("notice", models.CharField(blank=True, max_length=120, verbose_name="notice")),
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
            ],
            options={
                "verbose_name": "historical declaration terms",
                "verbose_name_plural": "historical declaration terms",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDepositor",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("code", models.CharField(db_index=True, max_length=20, verbose_name="code")),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                ("id_ending", models.CharField(max_length=4, verbose_name="ID ends in")),
                ("company", models.CharField(max_length=120, verbose_name="producer or importing bank")),
                (
                    "origin",
                    models.CharField(
                        choices=[("domestic", "Domestic"), ("imported", "Imported")],
                        max_length=10,
                        verbose_name="brings",
                    ),
                ),
                ("active", models.BooleanField(default=True, verbose_name="active")),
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
            ],
            options={
                "verbose_name": "historical gold depositor",
                "verbose_name_plural": "historical gold depositors",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFacility",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("code", models.CharField(db_index=True, max_length=20, verbose_name="code")),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[("warehouse", "Warehouse"), ("factory", "Factory")],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("region", models.CharField(max_length=40, verbose_name="region")),
                ("address", models.CharField(blank=True, max_length=200, verbose_name="address")),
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
                    "operator",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="operator",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical facility",
                "verbose_name_plural": "historical facilities",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalGuarantee",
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
                        choices=[
                            ("lodged", "Awaiting acceptance"),
                            ("accepted", "Accepted"),
                            ("rejected", "Rejected"),
                            ("ended", "Ended"),
                            ("dishonoured", "Not honoured"),
                        ],
                        db_index=True,
                        default="lodged",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("bank", "Bank guarantee"),
                            ("letter", "Guarantee letter"),
                            ("other", "Other security"),
                        ],
                        max_length=8,
                        verbose_name="kind",
                    ),
                ),
                ("guarantor", models.CharField(max_length=120, verbose_name="guarantor")),
                ("reference", models.CharField(max_length=60, verbose_name="document number")),
                ("amount", toolkit.db.fields.MoneyField(verbose_name="amount")),
                ("drawn", toolkit.db.fields.MoneyField(default=Decimal("0.00"), verbose_name="drawn")),
                ("starts_on", models.DateField(verbose_name="first day")),
                ("ends_on", models.DateField(verbose_name="last day")),
                ("amount_set_on", models.DateField(default=datetime.date(1, 1, 1))),
                (
                    "asked_amount",
                    toolkit.db.fields.MoneyField(null=True, verbose_name="lower amount asked for"),
                ),
                ("warned", models.BooleanField(default=False)),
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
                        verbose_name="factory",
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
                "verbose_name": "historical guarantee",
                "verbose_name_plural": "historical guarantees",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalInspection",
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
                ("subject_type", models.CharField(blank=True, max_length=60)),
                (
                    "subject_key",
                    models.CharField(blank=True, db_index=True, max_length=150, verbose_name="concerns"),
                ),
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
                            ("requested", "Awaiting the report"),
                            ("contested", "Inspector objected to"),
                            ("sampling", "Awaiting the A and B samples"),
                            ("passed", "Passed"),
                            ("failed", "Failed"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="requested",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "purpose",
                    models.CharField(
                        choices=[
                            ("precheck", "Pre-check before unloading"),
                            ("intake", "Inspection on the way in"),
                            ("outbound", "Inspection on the way out"),
                            ("reinspection", "Re-inspection"),
                        ],
                        max_length=12,
                        verbose_name="purpose",
                    ),
                ),
                (
                    "origin",
                    models.CharField(
                        choices=[("domestic", "Domestic"), ("imported", "Imported")],
                        default="domestic",
                        max_length=10,
                        verbose_name="origin",
                    ),
                ),
                ("quantity", toolkit.db.fields.QuantityField(null=True, verbose_name="quantity to inspect")),
                ("lot", models.CharField(blank=True, max_length=60, verbose_name="inspection lot")),
                ("earliest_on", models.DateField(null=True)),
                ("report_number", models.CharField(blank=True, max_length=60, verbose_name="report number")),
                ("reported_on", models.DateField(null=True, verbose_name="report dated")),
                ("weight", toolkit.db.fields.QuantityField(null=True, verbose_name="certified weight")),
                (
                    "temperature",
                    warehouses.inspections.models.TemperatureField(
                        null=True, verbose_name="temperature (°C)"
                    ),
                ),
                ("findings", models.TextField(blank=True, verbose_name="findings")),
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
                        verbose_name="facility",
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
                "verbose_name": "historical inspection",
                "verbose_name_plural": "historical inspections",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalListing",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("effective_from", models.DateField(verbose_name="effective from")),
                (
                    "standing",
                    models.CharField(
                        choices=[
                            ("registered", "Registered"),
                            ("recognised", "Recognised"),
                            ("certified", "Certified"),
                            ("suspended", "Suspended"),
                            ("removed", "Struck off"),
                        ],
                        max_length=12,
                        verbose_name="standing",
                    ),
                ),
                ("notice", models.CharField(blank=True, max_length=120, verbose_name="notice")),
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
                    "brand",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="warehouses.brand",
                        verbose_name="brand",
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
                "verbose_name": "historical brand listing",
                "verbose_name_plural": "historical brand listings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalNetAssets",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("as_of", models.DateField(verbose_name="as of")),
                ("amount", toolkit.db.fields.MoneyField(verbose_name="net assets")),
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
                        verbose_name="factory",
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
                "verbose_name": "historical statement of net assets",
                "verbose_name_plural": "historical statements of net assets",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOverShort",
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
                ("subject_type", models.CharField(blank=True, max_length=60)),
                (
                    "subject_key",
                    models.CharField(blank=True, db_index=True, max_length=150, verbose_name="concerns"),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[("unpriced", "Awaiting the price"), ("charged", "Charged")],
                        default="unpriced",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("part", models.CharField(blank=True, max_length=40)),
                (
                    "direction",
                    models.CharField(
                        choices=[("in", "In"), ("out", "Out")], max_length=3, verbose_name="direction"
                    ),
                ),
                ("warrant_quantity", toolkit.db.fields.QuantityField(verbose_name="on the warrants")),
                ("measured", toolkit.db.fields.QuantityField(verbose_name="measured")),
                ("ended_on", models.DateField(verbose_name="movement ended on")),
                ("report_on", models.DateField(null=True, verbose_name="report dated")),
                ("contract", models.CharField(max_length=10, verbose_name="contract")),
                ("price_day", models.DateField(db_index=True, verbose_name="priced on")),
                ("price", toolkit.db.fields.MoneyField(null=True, verbose_name="settlement price")),
                ("premium", toolkit.db.fields.MoneyField(default=0, verbose_name="premium")),
                ("payment", toolkit.db.fields.WorkingField(null=True, verbose_name="payment to the owner")),
                ("loss", toolkit.db.fields.WorkingField(null=True, verbose_name="loss compensation")),
                ("due", toolkit.db.fields.WorkingField(null=True, verbose_name="to be paid by")),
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
                        verbose_name="facility",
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
                "verbose_name": "historical over-short settlement",
                "verbose_name_plural": "historical over-short settlements",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSite",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                ("code", models.CharField(db_index=True, max_length=20, verbose_name="code")),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                ("is_base", models.BooleanField(default=True, verbose_name="base site")),
                ("premium", toolkit.db.fields.MoneyField(default=0, verbose_name="premium a tonne")),
                ("minimum", toolkit.db.fields.QuantityField(default=0, verbose_name="minimum quantity")),
                ("notice_days", models.PositiveSmallIntegerField(verbose_name="notice days")),
                ("closed_on", models.DateField(null=True, verbose_name="closed on")),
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
                        verbose_name="factory",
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
                "verbose_name": "historical pickup site",
                "verbose_name_plural": "historical pickup sites",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Inspection",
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
                ("subject_type", models.CharField(blank=True, max_length=60)),
                (
                    "subject_key",
                    models.CharField(blank=True, db_index=True, max_length=150, verbose_name="concerns"),
                ),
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
                            ("requested", "Awaiting the report"),
                            ("contested", "Inspector objected to"),
                            ("sampling", "Awaiting the A and B samples"),
                            ("passed", "Passed"),
                            ("failed", "Failed"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="requested",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "purpose",
                    models.CharField(
                        choices=[
                            ("precheck", "Pre-check before unloading"),
                            ("intake", "Inspection on the way in"),
                            ("outbound", "Inspection on the way out"),
                            ("reinspection", "Re-inspection"),
                        ],
                        max_length=12,
                        verbose_name="purpose",
                    ),
                ),
                (
                    "origin",
                    models.CharField(
                        choices=[("domestic", "Domestic"), ("imported", "Imported")],
                        default="domestic",
                        max_length=10,
                        verbose_name="origin",
                    ),
                ),
                ("quantity", toolkit.db.fields.QuantityField(null=True, verbose_name="quantity to inspect")),
                ("lot", models.CharField(blank=True, max_length=60, verbose_name="inspection lot")),
                ("earliest_on", models.DateField(null=True)),
                ("report_number", models.CharField(blank=True, max_length=60, verbose_name="report number")),
                ("reported_on", models.DateField(null=True, verbose_name="report dated")),
                ("weight", toolkit.db.fields.QuantityField(null=True, verbose_name="certified weight")),
                (
                    "temperature",
                    warehouses.inspections.models.TemperatureField(
                        null=True, verbose_name="temperature (°C)"
                    ),
                ),
                ("findings", models.TextField(blank=True, verbose_name="findings")),
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="facility",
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
                "verbose_name": "inspection",
                "verbose_name_plural": "inspections",
            },
        ),
        migrations.CreateModel(
            name="HistoricalSampleFinding",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("report_number", models.CharField(max_length=60, verbose_name="report number")),
                ("holds", models.PositiveSmallIntegerField(verbose_name="A1 samples")),
                ("holds_failed", models.PositiveSmallIntegerField(verbose_name="A1 samples that failed")),
                ("blend_passes", models.BooleanField(verbose_name="A2 passes")),
                ("old_stock_passes", models.BooleanField(verbose_name="B passes")),
                ("liable", toolkit.db.fields.WorkingField(verbose_name="liable for the tank")),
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
            ],
            options={
                "verbose_name": "historical A and B samples",
                "verbose_name_plural": "historical A and B samples",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ListedRow",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("row", models.PositiveIntegerField(verbose_name="row")),
                ("number", models.CharField(max_length=60, verbose_name="piece number")),
                ("producer", models.CharField(blank=True, max_length=120, verbose_name="producer")),
                ("batch", models.CharField(blank=True, max_length=60, verbose_name="batch")),
                ("slot", models.CharField(blank=True, max_length=40, verbose_name="slot")),
                ("weight", toolkit.db.fields.QuantityField(null=True, verbose_name="weight that counts")),
                ("position", models.PositiveIntegerField(null=True, verbose_name="proposed warrant")),
                ("lot", models.CharField(blank=True, max_length=60, verbose_name="inspection lot")),
                ("faulty", models.BooleanField(default=False, verbose_name="has a problem")),
                ("cells", models.JSONField()),
                (
                    "arrival",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="rows",
                        to="warehouses.arrival",
                        verbose_name="arrival",
                    ),
                ),
            ],
            options={
                "verbose_name": "listed piece",
                "verbose_name_plural": "listed pieces",
            },
        ),
        migrations.CreateModel(
            name="Listing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="effective from")),
                (
                    "standing",
                    models.CharField(
                        choices=[
                            ("registered", "Registered"),
                            ("recognised", "Recognised"),
                            ("certified", "Certified"),
                            ("suspended", "Suspended"),
                            ("removed", "Struck off"),
                        ],
                        max_length=12,
                        verbose_name="standing",
                    ),
                ),
                ("notice", models.CharField(blank=True, max_length=120, verbose_name="notice")),
                (
                    "brand",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="listings",
                        to="warehouses.brand",
                        verbose_name="brand",
                    ),
                ),
            ],
            options={
                "verbose_name": "brand listing",
                "verbose_name_plural": "brand listings",
            },
        ),
        migrations.CreateModel(
            name="NetAssets",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("as_of", models.DateField(verbose_name="as of")),
                ("amount", toolkit.db.fields.MoneyField(verbose_name="net assets")),
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="factory",
                    ),
                ),
            ],
            options={
                "verbose_name": "statement of net assets",
                "verbose_name_plural": "statements of net assets",
            },
        ),
        migrations.CreateModel(
            name="OverShort",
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
                ("subject_type", models.CharField(blank=True, max_length=60)),
                (
                    "subject_key",
                    models.CharField(blank=True, db_index=True, max_length=150, verbose_name="concerns"),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[("unpriced", "Awaiting the price"), ("charged", "Charged")],
                        default="unpriced",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("part", models.CharField(blank=True, max_length=40)),
                (
                    "direction",
                    models.CharField(
                        choices=[("in", "In"), ("out", "Out")], max_length=3, verbose_name="direction"
                    ),
                ),
                ("warrant_quantity", toolkit.db.fields.QuantityField(verbose_name="on the warrants")),
                ("measured", toolkit.db.fields.QuantityField(verbose_name="measured")),
                ("ended_on", models.DateField(verbose_name="movement ended on")),
                ("report_on", models.DateField(null=True, verbose_name="report dated")),
                ("contract", models.CharField(max_length=10, verbose_name="contract")),
                ("price_day", models.DateField(db_index=True, verbose_name="priced on")),
                ("price", toolkit.db.fields.MoneyField(null=True, verbose_name="settlement price")),
                ("premium", toolkit.db.fields.MoneyField(default=0, verbose_name="premium")),
                ("payment", toolkit.db.fields.WorkingField(null=True, verbose_name="payment to the owner")),
                ("loss", toolkit.db.fields.WorkingField(null=True, verbose_name="loss compensation")),
                ("due", toolkit.db.fields.WorkingField(null=True, verbose_name="to be paid by")),
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="facility",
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
                "verbose_name": "over-short settlement",
                "verbose_name_plural": "over-short settlements",
            },
        ),
        migrations.CreateModel(
            name="Piece",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                ("number", models.CharField(db_index=True, max_length=60, verbose_name="piece number")),
                ("producer", models.CharField(blank=True, max_length=120, verbose_name="producer")),
                ("batch", models.CharField(blank=True, max_length=60, verbose_name="batch")),
                ("produced_on", models.DateField(null=True, verbose_name="produced on")),
                ("weight", toolkit.db.fields.QuantityField(verbose_name="weight")),
                ("gross", toolkit.db.fields.QuantityField(null=True, verbose_name="gross weight")),
                ("purity", toolkit.db.fields.QuantityField(null=True, verbose_name="purity")),
                ("count", models.PositiveIntegerField(default=1, verbose_name="bags, bales or rolls")),
                ("slot", models.CharField(blank=True, max_length=40, verbose_name="slot")),
                ("in_stock", models.BooleanField(default=True, verbose_name="in stock")),
                ("position", models.PositiveIntegerField(null=True)),
                (
                    "arrival",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="pieces",
                        to="warehouses.arrival",
                        verbose_name="arrival",
                    ),
                ),
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="pieces",
                        to="warehouses.facility",
                        verbose_name="warehouse",
                    ),
                ),
            ],
            options={
                "verbose_name": "piece",
                "verbose_name_plural": "pieces",
            },
        ),
        migrations.CreateModel(
            name="Premium",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("reference", models.CharField(blank=True, max_length=120, verbose_name="published in")),
                (
                    "state",
                    models.CharField(
                        choices=[("published", "Published"), ("withdrawn", "Withdrawn")],
                        default="published",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("entered_on", models.DateField(verbose_name="entered on")),
                ("withdrawn_on", models.DateField(null=True, verbose_name="withdrawn on")),
                ("brand", models.CharField(blank=True, max_length=60, verbose_name="brand")),
                ("grade", models.CharField(blank=True, max_length=60, verbose_name="grade")),
                ("amount", toolkit.db.fields.MoneyField(verbose_name="premium a unit")),
                (
                    "facility",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="facility",
                    ),
                ),
            ],
            options={
                "verbose_name": "premium",
                "verbose_name_plural": "premiums",
            },
        ),
        migrations.CreateModel(
            name="SampleFinding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("report_number", models.CharField(max_length=60, verbose_name="report number")),
                ("holds", models.PositiveSmallIntegerField(verbose_name="A1 samples")),
                ("holds_failed", models.PositiveSmallIntegerField(verbose_name="A1 samples that failed")),
                ("blend_passes", models.BooleanField(verbose_name="A2 passes")),
                ("old_stock_passes", models.BooleanField(verbose_name="B passes")),
                ("liable", toolkit.db.fields.WorkingField(verbose_name="liable for the tank")),
                (
                    "inspection",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="samples",
                        to="warehouses.inspection",
                        verbose_name="inspection",
                    ),
                ),
            ],
            options={
                "verbose_name": "A and B samples",
                "verbose_name_plural": "A and B samples",
            },
        ),
        migrations.CreateModel(
            name="Site",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                ("code", models.CharField(max_length=20, unique=True, verbose_name="code")),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                ("is_base", models.BooleanField(default=True, verbose_name="base site")),
                ("premium", toolkit.db.fields.MoneyField(default=0, verbose_name="premium a tonne")),
                ("minimum", toolkit.db.fields.QuantityField(default=0, verbose_name="minimum quantity")),
                ("notice_days", models.PositiveSmallIntegerField(verbose_name="notice days")),
                ("closed_on", models.DateField(null=True, verbose_name="closed on")),
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sites",
                        to="warehouses.facility",
                        verbose_name="factory",
                    ),
                ),
            ],
            options={
                "verbose_name": "pickup site",
                "verbose_name_plural": "pickup sites",
            },
        ),
        migrations.CreateModel(
            name="Tariff",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("reference", models.CharField(blank=True, max_length=120, verbose_name="published in")),
                (
                    "state",
                    models.CharField(
                        choices=[("published", "Published"), ("withdrawn", "Withdrawn")],
                        default="published",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("entered_on", models.DateField(verbose_name="entered on")),
                ("withdrawn_on", models.DateField(null=True, verbose_name="withdrawn on")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("storage", "Storage"),
                            ("inbound", "Inbound handling"),
                            ("outbound", "Outbound handling"),
                            ("transfer", "Transfer fee"),
                            ("transport", "Transport between vaults"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                ("rate", toolkit.db.fields.QuantityField(verbose_name="rate")),
                (
                    "facility",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="facility",
                    ),
                ),
            ],
            options={
                "verbose_name": "tariff",
                "verbose_name_plural": "tariffs",
            },
        ),
        migrations.CreateModel(
            name="TaxRate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("reference", models.CharField(blank=True, max_length=120, verbose_name="published in")),
                (
                    "state",
                    models.CharField(
                        choices=[("published", "Published"), ("withdrawn", "Withdrawn")],
                        default="published",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("entered_on", models.DateField(verbose_name="entered on")),
                ("withdrawn_on", models.DateField(null=True, verbose_name="withdrawn on")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("vat", "VAT"),
                            ("duty", "Import duty"),
                            ("excise", "Excise"),
                            ("import_fees", "Import fees"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                ("rate", toolkit.db.fields.QuantityField(verbose_name="rate")),
            ],
            options={
                "verbose_name": "tax rate",
                "verbose_name_plural": "tax rates",
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("rate__gte", 0)), name="tax_rate_not_negative")
                ],
            },
        ),
        migrations.AddIndex(
            model_name="facility",
            index=models.Index(fields=["name"], name="facilities_by_name"),
        ),
        migrations.AddConstraint(
            model_name="declaration",
            constraint=models.CheckConstraint(
                condition=models.Q(("quantity__gt", 0)), name="declares_something"
            ),
        ),
        migrations.AddConstraint(
            model_name="coverrate",
            constraint=models.UniqueConstraint(
                fields=("facility", "product", "effective_from"), name="one_cover_a_day"
            ),
        ),
        migrations.AddConstraint(
            model_name="capacity",
            constraint=models.UniqueConstraint(
                fields=("facility", "product", "effective_from"), name="one_capacity_a_day"
            ),
        ),
        migrations.AddConstraint(
            model_name="fee",
            constraint=models.UniqueConstraint(
                fields=("subject_key", "subject_type", "kind", "part", "payer"), name="one_fee_a_service"
            ),
        ),
        migrations.AddConstraint(
            model_name="group",
            constraint=models.UniqueConstraint(fields=("arrival", "position"), name="one_group_a_position"),
        ),
        migrations.AddConstraint(
            model_name="guarantee",
            constraint=models.CheckConstraint(
                condition=models.Q(("drawn__gte", 0), ("drawn__lte", models.F("amount"))),
                name="guarantee_not_overdrawn",
            ),
        ),
        migrations.AddConstraint(
            model_name="guarantee",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "rejected"), _negated=True),
                fields=("guarantor", "reference"),
                name="guarantee_lodged_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="inspection",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("state__in", ["sampling", "passed", "failed"]), _negated=True),
                    models.Q(("reported_on__isnull", False), models.Q(("report_number", ""), _negated=True)),
                    _connector="OR",
                ),
                name="result_has_a_report",
            ),
        ),
        migrations.AddIndex(
            model_name="listedrow",
            index=models.Index(fields=["arrival", "position"], name="listed_rows_by_group"),
        ),
        migrations.AddConstraint(
            model_name="listing",
            constraint=models.UniqueConstraint(fields=("brand", "effective_from"), name="one_listing_a_day"),
        ),
        migrations.AddConstraint(
            model_name="netassets",
            constraint=models.UniqueConstraint(fields=("facility", "as_of"), name="one_statement_a_day"),
        ),
        migrations.AddConstraint(
            model_name="overshort",
            constraint=models.UniqueConstraint(
                fields=("subject_key", "subject_type", "part"), name="one_over_short_a_move"
            ),
        ),
        migrations.AddConstraint(
            model_name="piece",
            constraint=models.UniqueConstraint(
                condition=models.Q(("in_stock", True)),
                fields=("number", "product", "producer", "batch"),
                name="piece_in_one_place",
            ),
        ),
        migrations.AddConstraint(
            model_name="tariff",
            constraint=models.CheckConstraint(
                condition=models.Q(("rate__gte", 0)), name="tariff_not_negative"
            ),
        ),
    ]
