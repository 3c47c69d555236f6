from decimal import Decimal

import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import exchange.products
import toolkit.clock
import toolkit.db.append_only
import toolkit.db.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("exchange", "0001_initial"),
        ("warehouses", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Accrual",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=20, unique=True, verbose_name="code")),
                ("name", models.CharField(max_length=120, verbose_name="facility")),
            ],
            options={
                "verbose_name": "storage this month",
                "verbose_name_plural": "storage this month",
                "db_table": "warehouses_facility",
                "managed": False,
            },
        ),
        migrations.CreateModel(
            name="BilledMonth",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("last_day", models.DateField(unique=True)),
            ],
        ),
        migrations.CreateModel(
            name="Offer",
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
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "Awaiting the owner"),
                            ("accepted", "Accepted"),
                            ("countered", "Countered"),
                            ("void", "Ended with the application"),
                        ],
                        default="open",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("requested_day", models.DateField(verbose_name="day requested")),
                ("first_day", models.DateField(verbose_name="earliest day offered")),
                ("last_day", models.DateField(verbose_name="latest day offered")),
                (
                    "ground",
                    models.CharField(
                        choices=[
                            ("over_capacity", "Applications exceed the daily capacity"),
                            ("rail", "Rail transport cannot be arranged"),
                        ],
                        max_length=16,
                        verbose_name="ground",
                    ),
                ),
                ("reason", models.TextField(verbose_name="reason")),
                ("made_on", models.DateField(verbose_name="filed on")),
                ("answered_on", models.DateField(null=True, verbose_name="answered on")),
            ],
            options={
                "verbose_name": "rescheduling offer",
                "verbose_name_plural": "rescheduling offers",
            },
        ),
        migrations.CreateModel(
            name="Bill",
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
                    "kind",
                    models.CharField(
                        choices=[("monthly", "Monthly"), ("interim", "Interim")],
                        max_length=8,
                        verbose_name="kind",
                    ),
                ),
                ("through", models.DateField(db_index=True, verbose_name="through")),
                ("raised_on", models.DateField(verbose_name="raised on")),
                ("due_on", models.DateField(db_index=True, verbose_name="due on")),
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
                    "holder",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="holder",
                    ),
                ),
            ],
            options={
                "verbose_name": "bill",
                "verbose_name_plural": "bills",
            },
        ),
        migrations.CreateModel(
            name="Change",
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
                ("count", models.PositiveIntegerField(verbose_name="warrants")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("applied", "Awaiting approval"),
                            ("made", "Made"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "Lapsed"),
                        ],
                        db_index=True,
                        default="applied",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("slot", models.CharField(blank=True, max_length=40, verbose_name="new slot or tank")),
                ("producer", models.CharField(blank=True, max_length=120, verbose_name="new producer")),
                ("brand", models.CharField(blank=True, max_length=60, verbose_name="new brand")),
                ("grade", models.CharField(blank=True, max_length=60, verbose_name="new grade")),
                ("size", models.CharField(blank=True, max_length=60, verbose_name="new size")),
                ("goods_date", models.DateField(null=True, verbose_name="new goods date")),
                ("reason", models.TextField(verbose_name="reason")),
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
                "verbose_name": "warrant change",
                "verbose_name_plural": "warrant changes",
            },
        ),
        migrations.CreateModel(
            name="Freeze",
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
                ("count", models.PositiveIntegerField(verbose_name="warrants")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("active", "In force"),
                            ("lifted", "Lifted"),
                            ("ended", "Ran out"),
                            ("executed", "Transferred by order"),
                        ],
                        db_index=True,
                        default="active",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("authority", models.CharField(max_length=120, verbose_name="ordered by")),
                ("reference", models.CharField(max_length=80, verbose_name="document number")),
                ("ends_on", models.DateField(null=True, verbose_name="frozen through")),
                ("warned", models.BooleanField(default=False)),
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
                (
                    "recorder",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="recorded by",
                    ),
                ),
            ],
            options={
                "verbose_name": "freeze",
                "verbose_name_plural": "freezes",
            },
        ),
        migrations.CreateModel(
            name="HistoricalChange",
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
                ("count", models.PositiveIntegerField(verbose_name="warrants")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("applied", "Awaiting approval"),
                            ("made", "Made"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "Lapsed"),
                        ],
                        db_index=True,
                        default="applied",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("slot", models.CharField(blank=True, max_length=40, verbose_name="new slot or tank")),
                ("producer", models.CharField(blank=True, max_length=120, verbose_name="new producer")),
                ("brand", models.CharField(blank=True, max_length=60, verbose_name="new brand")),
                ("grade", models.CharField(blank=True, max_length=60, verbose_name="new grade")),
                ("size", models.CharField(blank=True, max_length=60, verbose_name="new size")),
                ("goods_date", models.DateField(null=True, verbose_name="new goods date")),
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
                "verbose_name": "historical warrant change",
                "verbose_name_plural": "historical warrant changes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFreeze",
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
                ("count", models.PositiveIntegerField(verbose_name="warrants")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("active", "In force"),
                            ("lifted", "Lifted"),
                            ("ended", "Ran out"),
                            ("executed", "Transferred by order"),
                        ],
                        db_index=True,
                        default="active",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("authority", models.CharField(max_length=120, verbose_name="ordered by")),
                ("reference", models.CharField(max_length=80, verbose_name="document number")),
                ("ends_on", models.DateField(null=True, verbose_name="frozen through")),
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
                (
                    "recorder",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="recorded by",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical freeze",
                "verbose_name_plural": "historical freezes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalIssue",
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
                            ("applied", "Awaiting approval"),
                            ("approved", "Approved"),
                            ("issued", "Awaiting acceptance"),
                            ("accepted", "Accepted"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("declined", "Declined"),
                        ],
                        db_index=True,
                        default="applied",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("count", models.PositiveIntegerField(verbose_name="warrants")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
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
                    "arrival",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="warehouses.arrival",
                        verbose_name="arrival",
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
                "verbose_name": "historical warrant issue",
                "verbose_name_plural": "historical warrant issues",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalLodgement",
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
                ("count", models.PositiveIntegerField(verbose_name="warrants")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("applied", "Awaiting the exchange"),
                            ("lodged", "Lodged"),
                            ("recalled", "Release asked for"),
                            ("released", "Released"),
                            ("disposed", "Disposed of"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "Lapsed"),
                        ],
                        db_index=True,
                        default="applied",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "credit",
                    toolkit.db.fields.MoneyField(null=True, verbose_name="margin credited on acceptance"),
                ),
                ("to_release", models.JSONField(default=list)),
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
                "verbose_name": "historical margin lodgement",
                "verbose_name_plural": "historical margin lodgements",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOutbound",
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
                ("count", models.PositiveIntegerField(verbose_name="warrants")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("applied", "Awaiting the warehouse"),
                            ("allocating", "Awaiting the shipping notice"),
                            ("approved", "Ready to collect"),
                            ("verified", "Collector checked"),
                            ("released", "Awaiting the owner's signature"),
                            ("completed", "Completed"),
                            ("lapsed", "Not collected: turned to spot"),
                            ("spot_taken", "Collected as spot"),
                            ("withdrawn", "Withdrawn"),
                            ("refused", "Refused"),
                        ],
                        db_index=True,
                        default="applied",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "method",
                    models.CharField(
                        choices=[
                            ("owner", "The owner collects"),
                            ("agent", "An agent collects"),
                            ("shipment", "The warehouse ships"),
                        ],
                        max_length=10,
                        verbose_name="method",
                    ),
                ),
                ("planned_on", models.DateField(null=True, verbose_name="planned for")),
                ("collector", models.CharField(max_length=60, verbose_name="collector")),
                ("phone", models.CharField(max_length=30, verbose_name="phone")),
                ("agent", models.CharField(blank=True, max_length=120, verbose_name="agent")),
                ("ship_to", models.CharField(blank=True, max_length=200, verbose_name="ship to")),
                ("wrong_tries", models.PositiveSmallIntegerField(default=0, verbose_name="wrong tries")),
                (
                    "small_lot_agreed",
                    models.BooleanField(null=True, verbose_name="less than the minimum agreed"),
                ),
                ("region", models.CharField(blank=True, max_length=40, verbose_name="place of collection")),
                ("general_taxpayer", models.BooleanField(null=True, verbose_name="general VAT taxpayer")),
                ("notified_on", models.DateField(null=True, verbose_name="shipping notice given on")),
                ("shipping_day", models.DateField(null=True, verbose_name="shipping day")),
                ("checked_on", models.DateField(null=True, verbose_name="collector checked on")),
                ("handed_over_on", models.DateField(null=True, verbose_name="handed over on")),
                ("scale_weight", toolkit.db.fields.QuantityField(null=True, verbose_name="scale weight")),
                ("weight", toolkit.db.fields.QuantityField(null=True, verbose_name="weight that counts")),
                ("weighing", toolkit.db.fields.WorkingField(null=True, verbose_name="weighing")),
                ("temperature", toolkit.db.fields.QuantityField(null=True, verbose_name="temperature (°C)")),
                ("vehicles", models.CharField(blank=True, max_length=200, verbose_name="vehicles or vessel")),
                ("inspected", models.BooleanField(null=True, verbose_name="inspected on the way out")),
                ("reported_on", models.DateField(null=True, verbose_name="inspection report dated")),
                ("objection", models.TextField(blank=True, verbose_name="objection raised at handover")),
                (
                    "released_by",
                    models.CharField(blank=True, max_length=120, verbose_name="signed for the warehouse"),
                ),
                (
                    "signed_by",
                    models.CharField(blank=True, max_length=120, verbose_name="signed for the owner"),
                ),
                ("signed_on", models.DateField(null=True, verbose_name="countersigned on")),
                ("remarks", models.TextField(blank=True, verbose_name="owner's remarks")),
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
                "verbose_name": "historical outbound",
                "verbose_name_plural": "historical outbounds",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPickup",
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
                            ("applied", "Awaiting the factory"),
                            ("offered", "Awaiting the owner"),
                            ("confirmed", "Confirmed"),
                            ("stalled", "Left to the two sides"),
                            ("completed", "Completed"),
                            ("terminated", "Terminated"),
                            ("lapsed", "Lapsed"),
                            ("settled", "Ended by agreement"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="applied",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "site_premium",
                    toolkit.db.fields.MoneyField(null=True, verbose_name="site premium a tonne"),
                ),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("pickup_day", models.DateField(verbose_name="pickup day")),
                (
                    "method",
                    models.CharField(
                        choices=[("road", "Road"), ("rail", "Rail"), ("water", "Water")],
                        max_length=8,
                        verbose_name="carried by",
                    ),
                ),
                ("collector", models.CharField(max_length=60, verbose_name="collector")),
                ("phone", models.CharField(max_length=30, verbose_name="phone")),
                ("agreed_on", models.DateField(null=True, verbose_name="agreed on")),
                ("arrived_on", models.DateField(null=True, verbose_name="checked in on")),
                ("termination_lodged_on", models.DateField(null=True, verbose_name="termination lodged on")),
                ("price_day", models.DateField(db_index=True, null=True, verbose_name="priced on")),
                (
                    "awaited_price",
                    models.CharField(blank=True, max_length=8, verbose_name="waits for the price of"),
                ),
                (
                    "amounts_agreed",
                    models.BooleanField(default=False, verbose_name="amounts replaced by an agreement"),
                ),
                ("refund_agreed", models.BooleanField(default=False)),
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
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="warehouses.site",
                        verbose_name="pickup site",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical factory pickup",
                "verbose_name_plural": "historical factory pickups",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPledge",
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
                ("count", models.PositiveIntegerField(verbose_name="warrants")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("offered", "Awaiting the bank"),
                            ("active", "In force"),
                            ("enforcing", "Enforcement applied for"),
                            ("released", "Released"),
                            ("enforced", "Enforced"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "Lapsed"),
                        ],
                        db_index=True,
                        default="offered",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("reference", models.CharField(max_length=80, verbose_name="pledge contract")),
                ("secured", toolkit.db.fields.MoneyField(null=True, verbose_name="amount secured")),
                ("to_enforce", models.JSONField(default=list)),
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
                    "bank",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="bank",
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
                (
                    "recipient",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="to be handed to",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical pledge",
                "verbose_name_plural": "historical pledges",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPurchase",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "number",
                    models.CharField(db_index=True, editable=False, max_length=40, verbose_name="number"),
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
                        choices=[("recorded", "Recorded"), ("void", "Void")],
                        default="recorded",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("delivered_on", models.DateField(verbose_name="delivered on")),
                ("reference", models.CharField(max_length=60, verbose_name="delivery statement")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("price", toolkit.db.fields.MoneyField(verbose_name="delivery price")),
                ("remaining", toolkit.db.fields.QuantityField(verbose_name="not yet taken out or sold")),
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
                    "buyer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="buyer",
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
                "verbose_name": "historical gold purchase",
                "verbose_name_plural": "historical gold purchases",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalReinspection",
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
                            ("requested", "Awaiting the report"),
                            ("passed", "Passed"),
                            ("failed", "Failed"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="requested",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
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
                "verbose_name": "historical re-inspection",
                "verbose_name_plural": "historical re-inspections",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStockCount",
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
                            ("matched", "No differences"),
                            ("different", "Differences to explain"),
                            ("explained", "With the exchange"),
                            ("closed", "Closed"),
                        ],
                        db_index=True,
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                (
                    "reconciled_at",
                    models.DateTimeField(default=toolkit.clock.now, verbose_name="reconciled at"),
                ),
                ("partial", models.BooleanField(default=False, verbose_name="some slots only")),
                ("row_count", models.PositiveIntegerField(verbose_name="rows counted")),
                ("warrant_count", models.PositiveIntegerField(verbose_name="warrants checked")),
                ("difference_count", models.PositiveIntegerField(verbose_name="differences")),
                ("explanation", models.TextField(blank=True, verbose_name="warehouse's explanation")),
                ("finding", models.TextField(blank=True, verbose_name="exchange's finding")),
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
                "verbose_name": "historical stock count",
                "verbose_name_plural": "historical stock counts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTransfer",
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
                ("count", models.PositiveIntegerField(verbose_name="warrants")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("offered", "Awaiting the buyer"),
                            ("accepted", "Awaiting review"),
                            ("reviewed", "Awaiting release"),
                            ("completed", "Completed"),
                            ("declined", "Declined"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "Lapsed"),
                        ],
                        db_index=True,
                        default="offered",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("price", toolkit.db.fields.MoneyField(null=True, verbose_name="agreed price a unit")),
                ("completed_on", models.DateField(null=True, verbose_name="completed on")),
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
                    "buyer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="buyer",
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
                "verbose_name": "historical transfer",
                "verbose_name_plural": "historical transfers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Issue",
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
                            ("applied", "Awaiting approval"),
                            ("approved", "Approved"),
                            ("issued", "Awaiting acceptance"),
                            ("accepted", "Accepted"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("declined", "Declined"),
                        ],
                        db_index=True,
                        default="applied",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("count", models.PositiveIntegerField(verbose_name="warrants")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                (
                    "arrival",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="issues",
                        to="warehouses.arrival",
                        verbose_name="arrival",
                    ),
                ),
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
                "verbose_name": "warrant issue",
                "verbose_name_plural": "warrant issues",
            },
        ),
        migrations.CreateModel(
            name="Lodgement",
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
                ("count", models.PositiveIntegerField(verbose_name="warrants")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("applied", "Awaiting the exchange"),
                            ("lodged", "Lodged"),
                            ("recalled", "Release asked for"),
                            ("released", "Released"),
                            ("disposed", "Disposed of"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "Lapsed"),
                        ],
                        db_index=True,
                        default="applied",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "credit",
                    toolkit.db.fields.MoneyField(null=True, verbose_name="margin credited on acceptance"),
                ),
                ("to_release", models.JSONField(default=list)),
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
                "verbose_name": "margin lodgement",
                "verbose_name_plural": "margin lodgements",
            },
        ),
        migrations.CreateModel(
            name="OfferDay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(db_index=True)),
                ("quantity", toolkit.db.fields.QuantityField()),
                (
                    "offer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="days", to="receipts.offer"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Outbound",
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
                ("count", models.PositiveIntegerField(verbose_name="warrants")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("applied", "Awaiting the warehouse"),
                            ("allocating", "Awaiting the shipping notice"),
                            ("approved", "Ready to collect"),
                            ("verified", "Collector checked"),
                            ("released", "Awaiting the owner's signature"),
                            ("completed", "Completed"),
                            ("lapsed", "Not collected: turned to spot"),
                            ("spot_taken", "Collected as spot"),
                            ("withdrawn", "Withdrawn"),
                            ("refused", "Refused"),
                        ],
                        db_index=True,
                        default="applied",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "method",
                    models.CharField(
                        choices=[
                            ("owner", "The owner collects"),
                            ("agent", "An agent collects"),
                            ("shipment", "The warehouse ships"),
                        ],
                        max_length=10,
                        verbose_name="method",
                    ),
                ),
                ("planned_on", models.DateField(null=True, verbose_name="planned for")),
                ("collector", models.CharField(max_length=60, verbose_name="collector")),
                ("collector_id", toolkit.db.fields.SecretField(verbose_name="collector's ID number")),
                ("phone", models.CharField(max_length=30, verbose_name="phone")),
                ("agent", models.CharField(blank=True, max_length=120, verbose_name="agent")),
                ("ship_to", models.CharField(blank=True, max_length=200, verbose_name="ship to")),
                ("digest", models.CharField(editable=False, max_length=100)),
                ("wrong_tries", models.PositiveSmallIntegerField(default=0, verbose_name="wrong tries")),
                (
                    "small_lot_agreed",
                    models.BooleanField(null=True, verbose_name="less than the minimum agreed"),
                ),
                ("region", models.CharField(blank=True, max_length=40, verbose_name="place of collection")),
                ("general_taxpayer", models.BooleanField(null=True, verbose_name="general VAT taxpayer")),
                ("notified_on", models.DateField(null=True, verbose_name="shipping notice given on")),
                ("shipping_day", models.DateField(null=True, verbose_name="shipping day")),
                ("checked_on", models.DateField(null=True, verbose_name="collector checked on")),
                ("handed_over_on", models.DateField(null=True, verbose_name="handed over on")),
                ("scale_weight", toolkit.db.fields.QuantityField(null=True, verbose_name="scale weight")),
                ("weight", toolkit.db.fields.QuantityField(null=True, verbose_name="weight that counts")),
                ("weighing", toolkit.db.fields.WorkingField(null=True, verbose_name="weighing")),
                ("temperature", toolkit.db.fields.QuantityField(null=True, verbose_name="temperature (°C)")),
                ("vehicles", models.CharField(blank=True, max_length=200, verbose_name="vehicles or vessel")),
                ("inspected", models.BooleanField(null=True, verbose_name="inspected on the way out")),
                ("reported_on", models.DateField(null=True, verbose_name="inspection report dated")),
                ("objection", models.TextField(blank=True, verbose_name="objection raised at handover")),
                (
                    "released_by",
                    models.CharField(blank=True, max_length=120, verbose_name="signed for the warehouse"),
                ),
                (
                    "signed_by",
                    models.CharField(blank=True, max_length=120, verbose_name="signed for the owner"),
                ),
                ("signed_on", models.DateField(null=True, verbose_name="countersigned on")),
                ("remarks", models.TextField(blank=True, verbose_name="owner's remarks")),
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
                "verbose_name": "outbound",
                "verbose_name_plural": "outbounds",
            },
        ),
        migrations.CreateModel(
            name="Invoice",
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
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("unit_price", toolkit.db.fields.WorkingField(verbose_name="unit price")),
                ("amount", toolkit.db.fields.WorkingField(verbose_name="amount")),
                ("tax", toolkit.db.fields.WorkingField(verbose_name="VAT")),
                (
                    "buyer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="buyer",
                    ),
                ),
                (
                    "outbound",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="receipts.outbound",
                        verbose_name="outbound",
                    ),
                ),
            ],
            options={
                "verbose_name": "gold VAT invoice",
                "verbose_name_plural": "gold VAT invoices",
            },
        ),
        migrations.CreateModel(
            name="HistoricalInvoice",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "number",
                    models.CharField(db_index=True, editable=False, max_length=40, verbose_name="number"),
                ),
                (
                    "product",
                    models.CharField(
                        choices=exchange.products.product_choices, max_length=4, verbose_name="product"
                    ),
                ),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("unit_price", toolkit.db.fields.WorkingField(verbose_name="unit price")),
                ("amount", toolkit.db.fields.WorkingField(verbose_name="amount")),
                ("tax", toolkit.db.fields.WorkingField(verbose_name="VAT")),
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
                    "buyer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="buyer",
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
                    "outbound",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="receipts.outbound",
                        verbose_name="outbound",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical gold VAT invoice",
                "verbose_name_plural": "historical gold VAT invoices",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Pickup",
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
                            ("applied", "Awaiting the factory"),
                            ("offered", "Awaiting the owner"),
                            ("confirmed", "Confirmed"),
                            ("stalled", "Left to the two sides"),
                            ("completed", "Completed"),
                            ("terminated", "Terminated"),
                            ("lapsed", "Lapsed"),
                            ("settled", "Ended by agreement"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="applied",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "site_premium",
                    toolkit.db.fields.MoneyField(null=True, verbose_name="site premium a tonne"),
                ),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("pickup_day", models.DateField(verbose_name="pickup day")),
                (
                    "method",
                    models.CharField(
                        choices=[("road", "Road"), ("rail", "Rail"), ("water", "Water")],
                        max_length=8,
                        verbose_name="carried by",
                    ),
                ),
                ("collector", models.CharField(max_length=60, verbose_name="collector")),
                ("collector_id", toolkit.db.fields.SecretField(verbose_name="collector's ID number")),
                ("phone", models.CharField(max_length=30, verbose_name="phone")),
                ("agreed_on", models.DateField(null=True, verbose_name="agreed on")),
                ("arrived_on", models.DateField(null=True, verbose_name="checked in on")),
                ("termination_lodged_on", models.DateField(null=True, verbose_name="termination lodged on")),
                ("price_day", models.DateField(db_index=True, null=True, verbose_name="priced on")),
                (
                    "awaited_price",
                    models.CharField(blank=True, max_length=8, verbose_name="waits for the price of"),
                ),
                (
                    "amounts_agreed",
                    models.BooleanField(default=False, verbose_name="amounts replaced by an agreement"),
                ),
                ("refund_agreed", models.BooleanField(default=False)),
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="pickups",
                        to="warehouses.facility",
                        verbose_name="factory",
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
                    "site",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.site",
                        verbose_name="pickup site",
                    ),
                ),
            ],
            options={
                "verbose_name": "factory pickup",
                "verbose_name_plural": "factory pickups",
            },
        ),
        migrations.AddField(
            model_name="offer",
            name="pickup",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="offers",
                to="receipts.pickup",
                verbose_name="pickup",
            ),
        ),
        migrations.CreateModel(
            name="HistoricalShipment",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "number",
                    models.CharField(db_index=True, editable=False, max_length=40, verbose_name="number"),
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
                        choices=[("logged", "Logged"), ("void", "Void")],
                        default="logged",
                        max_length=8,
                        verbose_name="state",
                    ),
                ),
                ("day", models.DateField(verbose_name="shipped on")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="weight")),
                (
                    "counted",
                    toolkit.db.fields.QuantityField(
                        default=Decimal("0"), verbose_name="counted against the plan"
                    ),
                ),
                ("vehicle", models.CharField(blank=True, max_length=60, verbose_name="vehicle")),
                ("named", models.JSONField(default=list)),
                (
                    "origin",
                    models.CharField(
                        choices=[("domestic", "Domestic"), ("imported", "Imported")],
                        default="domestic",
                        max_length=10,
                        verbose_name="origin",
                    ),
                ),
                ("goods_date", models.DateField(null=True, verbose_name="earliest goods date")),
                ("last_produced_on", models.DateField(null=True, verbose_name="latest production date")),
                ("size", toolkit.db.fields.QuantityField(null=True, verbose_name="size (mm)")),
                ("producer", models.CharField(blank=True, max_length=120, verbose_name="producer")),
                ("brand", models.CharField(blank=True, max_length=60, verbose_name="brand")),
                (
                    "certificate",
                    models.CharField(blank=True, max_length=60, verbose_name="quality certificate"),
                ),
                ("temperature", toolkit.db.fields.QuantityField(null=True, verbose_name="temperature (°C)")),
                (
                    "sample_seal",
                    models.CharField(blank=True, max_length=60, verbose_name="seal on the samples"),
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
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "pickup",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="receipts.pickup",
                        verbose_name="pickup",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical shipment",
                "verbose_name_plural": "historical shipments",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPlanDay",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("day", models.DateField(db_index=True)),
                ("quantity", toolkit.db.fields.QuantityField()),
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
                    "pickup",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="receipts.pickup",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical plan day",
                "verbose_name_plural": "historical plan days",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOffer",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "number",
                    models.CharField(db_index=True, editable=False, max_length=40, verbose_name="number"),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "Awaiting the owner"),
                            ("accepted", "Accepted"),
                            ("countered", "Countered"),
                            ("void", "Ended with the application"),
                        ],
                        default="open",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("requested_day", models.DateField(verbose_name="day requested")),
                ("first_day", models.DateField(verbose_name="earliest day offered")),
                ("last_day", models.DateField(verbose_name="latest day offered")),
                (
                    "ground",
                    models.CharField(
                        choices=[
                            ("over_capacity", "Applications exceed the daily capacity"),
                            ("rail", "Rail transport cannot be arranged"),
                        ],
                        max_length=16,
                        verbose_name="ground",
                    ),
                ),
                ("reason", models.TextField(verbose_name="reason")),
                ("made_on", models.DateField(verbose_name="filed on")),
                ("answered_on", models.DateField(null=True, verbose_name="answered on")),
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
                    "pickup",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="receipts.pickup",
                        verbose_name="pickup",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical rescheduling offer",
                "verbose_name_plural": "historical rescheduling offers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDayBlame",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("day", models.DateField()),
                ("owner_fault", models.BooleanField()),
                ("ruled", models.BooleanField(default=False)),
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
                    "pickup",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="receipts.pickup",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical day blame",
                "verbose_name_plural": "historical day blames",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalAgreement",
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
                    "kind",
                    models.CharField(
                        choices=[
                            ("plan", "New plan"),
                            ("negotiated", "Negotiated pickup"),
                            ("settlement", "Filed agreement"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("proposed", "Awaiting consent"),
                            ("accepted", "Agreed"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "Lapsed"),
                        ],
                        db_index=True,
                        default="proposed",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("terms", models.TextField(verbose_name="terms")),
                (
                    "late_fee",
                    toolkit.db.fields.MoneyField(null=True, verbose_name="late fee, from the owner"),
                ),
                (
                    "lapse_fee",
                    toolkit.db.fields.MoneyField(null=True, verbose_name="lapse fee, from the owner"),
                ),
                (
                    "compensation",
                    toolkit.db.fields.MoneyField(null=True, verbose_name="compensation, from the factory"),
                ),
                (
                    "termination_refund",
                    toolkit.db.fields.MoneyField(null=True, verbose_name="refund, from the factory"),
                ),
                (
                    "ending",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("none", "Change nothing but the amounts"),
                            ("cancel", "End the pickup, and cancel the remaining warrants"),
                            ("return", "End the pickup, and give untouched warrants back to the owner"),
                        ],
                        max_length=8,
                        verbose_name="pickup and warrants",
                    ),
                ),
                ("after_default", models.BooleanField(default=False)),
                ("agreed_on", models.DateField(null=True, verbose_name="agreed on")),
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
                    "proposer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="proposed by",
                    ),
                ),
                (
                    "proposing_user",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "respondent",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="other side",
                    ),
                ),
                (
                    "pickup",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="receipts.pickup",
                        verbose_name="pickup",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical pickup agreement",
                "verbose_name_plural": "historical pickup agreements",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="EarlierPlan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("quantities", models.JSONField()),
                ("through", models.DateField()),
                ("arrived_on", models.DateField(null=True)),
                (
                    "pickup",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="earlier_plans",
                        to="receipts.pickup",
                    ),
                ),
            ],
            options={
                "ordering": ("pk",),
            },
        ),
        migrations.CreateModel(
            name="DayBlame",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("owner_fault", models.BooleanField()),
                ("ruled", models.BooleanField(default=False)),
                (
                    "pickup",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="blames",
                        to="receipts.pickup",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Agreement",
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
                    "kind",
                    models.CharField(
                        choices=[
                            ("plan", "New plan"),
                            ("negotiated", "Negotiated pickup"),
                            ("settlement", "Filed agreement"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("proposed", "Awaiting consent"),
                            ("accepted", "Agreed"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "Lapsed"),
                        ],
                        db_index=True,
                        default="proposed",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("terms", models.TextField(verbose_name="terms")),
                (
                    "late_fee",
                    toolkit.db.fields.MoneyField(null=True, verbose_name="late fee, from the owner"),
                ),
                (
                    "lapse_fee",
                    toolkit.db.fields.MoneyField(null=True, verbose_name="lapse fee, from the owner"),
                ),
                (
                    "compensation",
                    toolkit.db.fields.MoneyField(null=True, verbose_name="compensation, from the factory"),
                ),
                (
                    "termination_refund",
                    toolkit.db.fields.MoneyField(null=True, verbose_name="refund, from the factory"),
                ),
                (
                    "ending",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("none", "Change nothing but the amounts"),
                            ("cancel", "End the pickup, and cancel the remaining warrants"),
                            ("return", "End the pickup, and give untouched warrants back to the owner"),
                        ],
                        max_length=8,
                        verbose_name="pickup and warrants",
                    ),
                ),
                ("after_default", models.BooleanField(default=False)),
                ("agreed_on", models.DateField(null=True, verbose_name="agreed on")),
                (
                    "proposer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="proposed by",
                    ),
                ),
                (
                    "proposing_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "respondent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="other side",
                    ),
                ),
                (
                    "pickup",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="agreements",
                        to="receipts.pickup",
                        verbose_name="pickup",
                    ),
                ),
            ],
            options={
                "verbose_name": "pickup agreement",
                "verbose_name_plural": "pickup agreements",
            },
        ),
        migrations.CreateModel(
            name="PlanDay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(db_index=True)),
                ("quantity", toolkit.db.fields.QuantityField()),
                (
                    "pickup",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="plan", to="receipts.pickup"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Pledge",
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
                ("count", models.PositiveIntegerField(verbose_name="warrants")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("offered", "Awaiting the bank"),
                            ("active", "In force"),
                            ("enforcing", "Enforcement applied for"),
                            ("released", "Released"),
                            ("enforced", "Enforced"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "Lapsed"),
                        ],
                        db_index=True,
                        default="offered",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("reference", models.CharField(max_length=80, verbose_name="pledge contract")),
                ("secured", toolkit.db.fields.MoneyField(null=True, verbose_name="amount secured")),
                ("to_enforce", models.JSONField(default=list)),
                (
                    "bank",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="bank",
                    ),
                ),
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
                (
                    "recipient",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="to be handed to",
                    ),
                ),
            ],
            options={
                "verbose_name": "pledge",
                "verbose_name_plural": "pledges",
            },
        ),
        migrations.CreateModel(
            name="Purchase",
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
                (
                    "state",
                    models.CharField(
                        choices=[("recorded", "Recorded"), ("void", "Void")],
                        default="recorded",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("delivered_on", models.DateField(verbose_name="delivered on")),
                ("reference", models.CharField(max_length=60, verbose_name="delivery statement")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("price", toolkit.db.fields.MoneyField(verbose_name="delivery price")),
                ("remaining", toolkit.db.fields.QuantityField(verbose_name="not yet taken out or sold")),
                (
                    "buyer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="buyer",
                    ),
                ),
            ],
            options={
                "verbose_name": "gold purchase",
                "verbose_name_plural": "gold purchases",
            },
        ),
        migrations.CreateModel(
            name="Draw",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("quantity", toolkit.db.fields.QuantityField()),
                (
                    "outbound",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="draws",
                        to="receipts.outbound",
                    ),
                ),
                (
                    "purchase",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="draws",
                        to="receipts.purchase",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Shipment",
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
                (
                    "state",
                    models.CharField(
                        choices=[("logged", "Logged"), ("void", "Void")],
                        default="logged",
                        max_length=8,
                        verbose_name="state",
                    ),
                ),
                ("day", models.DateField(verbose_name="shipped on")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="weight")),
                (
                    "counted",
                    toolkit.db.fields.QuantityField(
                        default=Decimal("0"), verbose_name="counted against the plan"
                    ),
                ),
                ("vehicle", models.CharField(blank=True, max_length=60, verbose_name="vehicle")),
                ("named", models.JSONField(default=list)),
                (
                    "origin",
                    models.CharField(
                        choices=[("domestic", "Domestic"), ("imported", "Imported")],
                        default="domestic",
                        max_length=10,
                        verbose_name="origin",
                    ),
                ),
                ("goods_date", models.DateField(null=True, verbose_name="earliest goods date")),
                ("last_produced_on", models.DateField(null=True, verbose_name="latest production date")),
                ("size", toolkit.db.fields.QuantityField(null=True, verbose_name="size (mm)")),
                ("producer", models.CharField(blank=True, max_length=120, verbose_name="producer")),
                ("brand", models.CharField(blank=True, max_length=60, verbose_name="brand")),
                (
                    "certificate",
                    models.CharField(blank=True, max_length=60, verbose_name="quality certificate"),
                ),
                ("temperature", toolkit.db.fields.QuantityField(null=True, verbose_name="temperature (°C)")),
                (
                    "sample_seal",
                    models.CharField(blank=True, max_length=60, verbose_name="seal on the samples"),
                ),
                (
                    "pickup",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="shipments",
                        to="receipts.pickup",
                        verbose_name="pickup",
                    ),
                ),
            ],
            options={
                "verbose_name": "shipment",
                "verbose_name_plural": "shipments",
            },
        ),
        migrations.CreateModel(
            name="StockCount",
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
                            ("matched", "No differences"),
                            ("different", "Differences to explain"),
                            ("explained", "With the exchange"),
                            ("closed", "Closed"),
                        ],
                        db_index=True,
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                (
                    "reconciled_at",
                    models.DateTimeField(default=toolkit.clock.now, verbose_name="reconciled at"),
                ),
                ("partial", models.BooleanField(default=False, verbose_name="some slots only")),
                ("row_count", models.PositiveIntegerField(verbose_name="rows counted")),
                ("warrant_count", models.PositiveIntegerField(verbose_name="warrants checked")),
                ("difference_count", models.PositiveIntegerField(verbose_name="differences")),
                ("explanation", models.TextField(blank=True, verbose_name="warehouse's explanation")),
                ("finding", models.TextField(blank=True, verbose_name="exchange's finding")),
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
                "verbose_name": "stock count",
                "verbose_name_plural": "stock counts",
            },
        ),
        migrations.CreateModel(
            name="StorageLine",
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
                ("first", models.DateField()),
                ("last", models.DateField(db_index=True)),
                ("quantity", toolkit.db.fields.QuantityField()),
                ("rate", toolkit.db.fields.QuantityField()),
                (
                    "bill",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="lines", to="receipts.bill"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Transfer",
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
                ("count", models.PositiveIntegerField(verbose_name="warrants")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("offered", "Awaiting the buyer"),
                            ("accepted", "Awaiting review"),
                            ("reviewed", "Awaiting release"),
                            ("completed", "Completed"),
                            ("declined", "Declined"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "Lapsed"),
                        ],
                        db_index=True,
                        default="offered",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("price", toolkit.db.fields.MoneyField(null=True, verbose_name="agreed price a unit")),
                ("completed_on", models.DateField(null=True, verbose_name="completed on")),
                (
                    "buyer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="buyer",
                    ),
                ),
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
                "verbose_name": "transfer",
                "verbose_name_plural": "transfers",
            },
        ),
        migrations.CreateModel(
            name="Warrant",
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
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("weight", toolkit.db.fields.QuantityField(verbose_name="actual weight")),
                ("slot", models.CharField(blank=True, max_length=40, verbose_name="slot or tank")),
                ("issued_on", models.DateField(verbose_name="issued on")),
                ("valid_through", models.DateField(null=True, verbose_name="valid through")),
                ("certified_on", models.DateField(null=True, verbose_name="certificate dated")),
                (
                    "state",
                    models.CharField(
                        choices=[("live", "Live"), ("spot", "Turned to spot"), ("cancelled", "Cancelled")],
                        default="live",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                (
                    "claim",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("acceptance", "Awaiting acceptance"),
                            ("pickup", "Pickup applied for"),
                            ("outbound", "Outbound applied for"),
                            ("transfer", "Being transferred"),
                            ("pledge", "Pledged"),
                            ("margin", "Lodged as margin"),
                            ("freeze", "Frozen"),
                            ("change", "Change applied for"),
                            ("dispute", "In dispute"),
                            ("delivery", "Tendered for delivery"),
                            ("efp", "In an EFP"),
                        ],
                        max_length=12,
                        verbose_name="claim",
                    ),
                ),
                ("claim_key", models.CharField(blank=True, max_length=40, verbose_name="claimed under")),
                ("sequence", models.PositiveIntegerField(default=0)),
                (
                    "claimant",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="claimed for",
                    ),
                ),
                (
                    "facility",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="warrants",
                        to="warehouses.facility",
                        verbose_name="facility",
                    ),
                ),
                (
                    "holder",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="holder",
                    ),
                ),
                (
                    "issue",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="warrants",
                        to="receipts.issue",
                        verbose_name="issue",
                    ),
                ),
            ],
            options={
                "verbose_name": "warrant",
                "verbose_name_plural": "warrants",
            },
        ),
        migrations.CreateModel(
            name="ShipmentLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("quantity", toolkit.db.fields.QuantityField()),
                (
                    "shipment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lines",
                        to="receipts.shipment",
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
            name="Reinspection",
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
                            ("requested", "Awaiting the report"),
                            ("passed", "Passed"),
                            ("failed", "Failed"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="requested",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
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
                (
                    "warrants",
                    models.ManyToManyField(
                        related_name="reinspections", to="receipts.warrant", verbose_name="warrants"
                    ),
                ),
            ],
            options={
                "verbose_name": "re-inspection",
                "verbose_name_plural": "re-inspections",
            },
        ),
        migrations.CreateModel(
            name="Proof",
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
                    "state",
                    models.CharField(
                        choices=[
                            ("active", "In force"),
                            ("revoked", "Revoked"),
                            ("ended", "Ended: the warrant changed hands"),
                        ],
                        default="active",
                        max_length=8,
                        verbose_name="state",
                    ),
                ),
                ("made_on", models.DateField(verbose_name="made on")),
                ("token", toolkit.db.fields.SecretField()),
                ("digest", models.CharField(max_length=64, unique=True)),
                (
                    "holder",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="holder",
                    ),
                ),
                (
                    "warrant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="proofs",
                        to="receipts.warrant",
                        verbose_name="warrant",
                    ),
                ),
            ],
            options={
                "verbose_name": "verification link",
                "verbose_name_plural": "verification links",
            },
        ),
        migrations.CreateModel(
            name="PickupWarrant",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("shipped", toolkit.db.fields.QuantityField(default=Decimal("0"))),
                ("terminated", toolkit.db.fields.QuantityField(default=Decimal("0"))),
                ("closed_on", models.DateField(null=True)),
                (
                    "ending",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("shipped", "Shipped and cancelled"),
                            ("terminated", "Cancelled: the owner terminated the pickup"),
                            ("lapsed", "Cancelled: the pickup lapsed"),
                        ],
                        max_length=12,
                    ),
                ),
                (
                    "pickup",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="items",
                        to="receipts.pickup",
                    ),
                ),
                (
                    "warrant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="pickups",
                        to="receipts.warrant",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="OutboundLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("pieces", models.PositiveIntegerField()),
                ("scale_weight", toolkit.db.fields.QuantityField(null=True)),
                (
                    "outbound",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lines",
                        to="receipts.outbound",
                    ),
                ),
                (
                    "warrant",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="receipts.warrant"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Movement",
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
                ("day", models.DateField(db_index=True, verbose_name="day")),
                ("recorded_at", models.DateTimeField(default=toolkit.clock.now, verbose_name="recorded at")),
                ("sequence", models.PositiveIntegerField(verbose_name="step")),
                ("text", toolkit.db.fields.PhraseField(verbose_name="event")),
                (
                    "state",
                    models.CharField(
                        choices=[("live", "Live"), ("spot", "Turned to spot"), ("cancelled", "Cancelled")],
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                (
                    "claim",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("acceptance", "Awaiting acceptance"),
                            ("pickup", "Pickup applied for"),
                            ("outbound", "Outbound applied for"),
                            ("transfer", "Being transferred"),
                            ("pledge", "Pledged"),
                            ("margin", "Lodged as margin"),
                            ("freeze", "Frozen"),
                            ("change", "Change applied for"),
                            ("dispute", "In dispute"),
                            ("delivery", "Tendered for delivery"),
                            ("efp", "In an EFP"),
                        ],
                        max_length=12,
                        verbose_name="claim",
                    ),
                ),
                ("claim_key", models.CharField(blank=True, max_length=40, verbose_name="claimed under")),
                (
                    "facility",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="facility",
                    ),
                ),
                (
                    "holder",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="holder",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="by",
                    ),
                ),
                (
                    "warrant",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="movements",
                        to="receipts.warrant",
                        verbose_name="warrant",
                    ),
                ),
            ],
            options={
                "verbose_name": "journal entry",
                "verbose_name_plural": "warrant journal",
            },
        ),
        migrations.CreateModel(
            name="Difference",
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
                    "kind",
                    models.CharField(
                        choices=[
                            ("missing", "Missing"),
                            ("surplus", "Surplus"),
                            ("wrong_slot", "Wrong slot"),
                            ("wrong_weight", "Wrong weight"),
                        ],
                        max_length=12,
                        verbose_name="difference",
                    ),
                ),
                ("row", models.PositiveIntegerField(null=True, verbose_name="row")),
                ("piece", models.CharField(blank=True, max_length=60, verbose_name="piece number")),
                (
                    "booked_slot",
                    models.CharField(blank=True, max_length=40, verbose_name="slot on the books"),
                ),
                ("counted_slot", models.CharField(blank=True, max_length=40, verbose_name="slot counted")),
                (
                    "booked_weight",
                    toolkit.db.fields.QuantityField(null=True, verbose_name="weight on the books"),
                ),
                ("counted_weight", toolkit.db.fields.QuantityField(null=True, verbose_name="weight counted")),
                (
                    "count",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="differences",
                        to="receipts.stockcount",
                        verbose_name="stock count",
                    ),
                ),
                (
                    "warrant",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="receipts.warrant",
                        verbose_name="warrant",
                    ),
                ),
            ],
            options={
                "verbose_name": "count difference",
                "verbose_name_plural": "count differences",
            },
        ),
        migrations.CreateModel(
            name="Cover",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first", models.DateField()),
                ("last", models.DateField(db_index=True)),
                (
                    "payer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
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
            name="WarrantPiece",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("bound", models.BooleanField(default=True)),
                (
                    "piece",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="warrants",
                        to="warehouses.piece",
                    ),
                ),
                (
                    "warrant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="pieces",
                        to="receipts.warrant",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="AgreementDay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("quantity", toolkit.db.fields.QuantityField()),
                (
                    "agreement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="days",
                        to="receipts.agreement",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("agreement", "day"), name="one_proposed_plan_a_day")
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="bill",
            constraint=models.UniqueConstraint(
                condition=models.Q(("kind", "monthly")),
                fields=("holder", "facility", "through"),
                name="one_bill_a_month",
            ),
        ),
        migrations.AddConstraint(
            model_name="offerday",
            constraint=models.UniqueConstraint(fields=("offer", "day"), name="one_offered_plan_a_day"),
        ),
        migrations.AddConstraint(
            model_name="outbound",
            constraint=models.CheckConstraint(
                condition=models.Q(("wrong_tries__lte", 5)), name="pickup_tries_are_limited"
            ),
        ),
        migrations.AddConstraint(
            model_name="outbound",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("state__in", ["released", "completed"]), _negated=True),
                    models.Q(("handed_over_on__isnull", False), ("weight__isnull", False)),
                    _connector="OR",
                ),
                name="released_goods_are_weighed",
            ),
        ),
        migrations.AddConstraint(
            model_name="offer",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "open")), fields=("pickup",), name="one_open_offer"
            ),
        ),
        migrations.AddConstraint(
            model_name="dayblame",
            constraint=models.UniqueConstraint(fields=("pickup", "day"), name="one_blame_a_day"),
        ),
        migrations.AddConstraint(
            model_name="agreement",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "proposed")), fields=("pickup",), name="one_open_proposal"
            ),
        ),
        migrations.AddConstraint(
            model_name="planday",
            constraint=models.UniqueConstraint(fields=("pickup", "day"), name="one_plan_a_day"),
        ),
        migrations.AddConstraint(
            model_name="purchase",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "recorded")),
                fields=("buyer", "reference"),
                name="one_purchase_a_statement",
            ),
        ),
        migrations.AddConstraint(
            model_name="purchase",
            constraint=models.CheckConstraint(
                condition=models.Q(("remaining__gte", 0), ("remaining__lte", models.F("quantity"))),
                name="purchase_is_used_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="storageline",
            constraint=toolkit.db.append_only.AppendOnly(name="storage_line_append_only"),
        ),
        migrations.AddConstraint(
            model_name="storageline",
            constraint=models.CheckConstraint(
                condition=models.Q(("first__lte", models.F("last"))), name="storage_line_runs_forward"
            ),
        ),
        migrations.AddIndex(
            model_name="warrant",
            index=models.Index(
                condition=models.Q(("state", "live")),
                fields=["valid_through"],
                name="live_warrants_by_expiry",
            ),
        ),
        migrations.AddIndex(
            model_name="warrant",
            index=models.Index(fields=["claim_key"], name="warrants_by_case"),
        ),
        migrations.AddIndex(
            model_name="warrant",
            index=models.Index(
                condition=models.Q(("state", "live")),
                fields=["facility", "product", "valid_through", "claim", "quantity"],
                name="live_stock",
            ),
        ),
        migrations.AddIndex(
            model_name="warrant",
            index=models.Index(fields=["holder", "id"], name="warrants_by_holder"),
        ),
        migrations.AddIndex(
            model_name="warrant",
            index=models.Index(fields=["facility", "id"], name="warrants_by_facility"),
        ),
        migrations.AddIndex(
            model_name="warrant",
            index=models.Index(fields=["product", "id"], name="warrants_by_product"),
        ),
        migrations.AddIndex(
            model_name="warrant",
            index=models.Index(fields=["quantity", "id"], name="warrants_by_quantity"),
        ),
        migrations.AddIndex(
            model_name="warrant",
            index=models.Index(fields=["state", "id"], name="warrants_by_state"),
        ),
        migrations.AddIndex(
            model_name="warrant",
            index=models.Index(fields=["claim", "id"], name="warrants_by_claim"),
        ),
        migrations.AddIndex(
            model_name="warrant",
            index=models.Index(fields=["valid_through", "id"], name="warrants_by_valid_through"),
        ),
        migrations.AddConstraint(
            model_name="warrant",
            constraint=models.CheckConstraint(
                condition=models.Q(("quantity__gt", 0), ("weight__gt", 0)), name="warrant_holds_goods"
            ),
        ),
        migrations.AddConstraint(
            model_name="warrant",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("claim", ""), ("claim_key", ""), ("claimant", None)),
                    models.Q(
                        models.Q(("claim", ""), _negated=True),
                        models.Q(("claim_key", ""), _negated=True),
                        models.Q(("state", "cancelled"), _negated=True),
                    ),
                    _connector="OR",
                ),
                name="claim_is_whole",
            ),
        ),
        migrations.AddConstraint(
            model_name="proof",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "active")), fields=("warrant",), name="one_link_a_warrant"
            ),
        ),
        migrations.AddConstraint(
            model_name="pickupwarrant",
            constraint=models.UniqueConstraint(fields=("pickup", "warrant"), name="warrant_once_in_a_pickup"),
        ),
        migrations.AddIndex(
            model_name="movement",
            index=models.Index(fields=["holder", "id"], name="movements_by_holder"),
        ),
        migrations.AddIndex(
            model_name="movement",
            index=models.Index(fields=["facility", "id"], name="movements_by_facility"),
        ),
        migrations.AddConstraint(
            model_name="movement",
            constraint=toolkit.db.append_only.AppendOnly(name="receipts_movement_append_only"),
        ),
        migrations.AddConstraint(
            model_name="movement",
            constraint=models.UniqueConstraint(fields=("warrant", "sequence"), name="one_next_step"),
        ),
        migrations.AddConstraint(
            model_name="warrantpiece",
            constraint=models.UniqueConstraint(
                condition=models.Q(("bound", True)), fields=("piece",), name="one_warrant_a_piece"
            ),
        ),
    ]
