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
            name="Delivery",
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
                        choices=[("open", "Open"), ("completed", "Completed"), ("cancelled", "Cancelled")],
                        db_index=True,
                        default="open",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("contract", models.CharField(max_length=8, verbose_name="contract")),
                ("count", models.PositiveIntegerField(verbose_name="warrants due")),
                (
                    "published_price",
                    toolkit.db.fields.WorkingField(null=True, verbose_name="published price"),
                ),
                (
                    "published_bonded_price",
                    toolkit.db.fields.MoneyField(null=True, verbose_name="published bonded price"),
                ),
                ("final_price", toolkit.db.fields.WorkingField(null=True, verbose_name="delivery price")),
                ("completed_on", models.DateField(null=True, verbose_name="completed on")),
            ],
            options={
                "verbose_name": "delivery",
                "verbose_name_plural": "deliveries",
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("state", "cancelled"), _negated=True),
                        fields=("contract",),
                        name="one_delivery_a_contract",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalDelivery",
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
                        choices=[("open", "Open"), ("completed", "Completed"), ("cancelled", "Cancelled")],
                        db_index=True,
                        default="open",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("contract", models.CharField(max_length=8, verbose_name="contract")),
                ("count", models.PositiveIntegerField(verbose_name="warrants due")),
                (
                    "published_price",
                    toolkit.db.fields.WorkingField(null=True, verbose_name="published price"),
                ),
                (
                    "published_bonded_price",
                    toolkit.db.fields.MoneyField(null=True, verbose_name="published bonded price"),
                ),
                ("final_price", toolkit.db.fields.WorkingField(null=True, verbose_name="delivery price")),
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
                "verbose_name": "historical delivery",
                "verbose_name_plural": "historical deliveries",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEfp",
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
                            ("applied", "Awaiting approval"),
                            ("approved", "Awaiting payment"),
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
                ("contract", models.CharField(max_length=8, verbose_name="contract")),
                ("price", toolkit.db.fields.MoneyField(verbose_name="agreed price a unit")),
                (
                    "route",
                    models.CharField(
                        choices=[("exchange", "Through the exchange"), ("direct", "Between the two sides")],
                        max_length=10,
                        verbose_name="settled",
                    ),
                ),
                ("bonded", models.BooleanField(default=False, verbose_name="bonded")),
                ("applied_on", models.DateField(null=True, verbose_name="both sides applied on")),
                ("approved_on", models.DateField(null=True, verbose_name="approved on")),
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
                        verbose_name="seller",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical EFP",
                "verbose_name_plural": "historical EFPs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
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
                            ("awaited", "Awaiting the seller"),
                            ("sent", "Awaiting confirmation"),
                            ("confirmed", "Confirmed"),
                            ("never_given", "Counts as never given"),
                        ],
                        db_index=True,
                        default="awaited",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("delivery", "Delivery"), ("efp", "EFP")], max_length=10, verbose_name="kind"
                    ),
                ),
                ("contract", models.CharField(max_length=8, verbose_name="contract")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("price", toolkit.db.fields.MoneyField(verbose_name="price a unit")),
                ("payment", toolkit.db.fields.MoneyField(verbose_name="payment")),
                ("runs_from", models.DateField()),
                ("extended_to", models.DateField(null=True)),
                ("reference", models.CharField(blank=True, max_length=200, verbose_name="invoice number")),
                ("given_on", models.DateField(null=True, verbose_name="given on")),
                ("margin", toolkit.db.fields.WorkingField(null=True, verbose_name="margin called")),
                (
                    "margin_held",
                    toolkit.db.fields.MoneyField(default=Decimal("0.00"), verbose_name="margin held"),
                ),
                (
                    "late_charge",
                    toolkit.db.fields.WorkingField(null=True, verbose_name="late fee or penalty"),
                ),
                ("awaits_vat_rate", models.BooleanField(default=False)),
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
                    "member",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="seller's member",
                    ),
                ),
                (
                    "payee",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                    ),
                ),
                (
                    "payer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                    ),
                ),
                (
                    "receiver",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="given to",
                    ),
                ),
                (
                    "seller",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="seller",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical invoice",
                "verbose_name_plural": "historical invoices",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPosition",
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
                ("day", models.DateField(db_index=True, verbose_name="day")),
                ("contract", models.CharField(max_length=8, verbose_name="contract")),
                (
                    "purpose",
                    models.CharField(
                        choices=[("general", "General"), ("hedge", "Hedge")],
                        default="general",
                        max_length=8,
                        verbose_name="purpose",
                    ),
                ),
                ("long_lots", models.PositiveIntegerField(default=0, verbose_name="long lots")),
                ("short_lots", models.PositiveIntegerField(default=0, verbose_name="short lots")),
                ("source", models.CharField(max_length=255, verbose_name="source file")),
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
                    "participant",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="holder",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical position",
                "verbose_name_plural": "historical positions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalProposal",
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
                            ("proposed", "Awaiting review"),
                            ("completed", "Committed"),
                            ("withdrawn", "Replaced"),
                        ],
                        default="proposed",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("price", toolkit.db.fields.WorkingField(verbose_name="delivery price")),
                ("delivered", models.PositiveIntegerField(verbose_name="warrants delivered")),
                ("undelivered", models.PositiveIntegerField(verbose_name="warrants not delivered")),
                (
                    "payment",
                    toolkit.db.fields.MoneyField(default=Decimal("0.00"), verbose_name="payment for goods"),
                ),
                ("outcome", models.JSONField()),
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
                    "delivery",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="delivery.delivery",
                        verbose_name="delivery",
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
                "verbose_name": "historical allocation",
                "verbose_name_plural": "historical allocations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStatement",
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
                            ("open", "Open"),
                            ("completed", "Completed"),
                            ("defaulted", "In default"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="open",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "side",
                    models.CharField(
                        choices=[("seller", "Seller"), ("buyer", "Buyer")], max_length=6, verbose_name="side"
                    ),
                ),
                ("lots", models.PositiveIntegerField(verbose_name="lots")),
                ("count", models.PositiveIntegerField(verbose_name="warrants due")),
                ("tendered", models.PositiveIntegerField(null=True, verbose_name="warrants tendered")),
                ("preferred", models.JSONField(default=list)),
                ("intended_at", models.DateTimeField(null=True, verbose_name="intention stated at")),
                ("delivered", models.PositiveIntegerField(null=True, verbose_name="warrants delivered")),
                ("defaulted", models.PositiveIntegerField(null=True, verbose_name="warrants in default")),
                ("payment", toolkit.db.fields.MoneyField(null=True, verbose_name="payment for goods")),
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
                    "delivery",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="delivery.delivery",
                        verbose_name="delivery",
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
                    "party",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="party",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical delivery statement",
                "verbose_name_plural": "historical delivery statements",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Proposal",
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
                            ("proposed", "Awaiting review"),
                            ("completed", "Committed"),
                            ("withdrawn", "Replaced"),
                        ],
                        default="proposed",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("price", toolkit.db.fields.WorkingField(verbose_name="delivery price")),
                ("delivered", models.PositiveIntegerField(verbose_name="warrants delivered")),
                ("undelivered", models.PositiveIntegerField(verbose_name="warrants not delivered")),
                (
                    "payment",
                    toolkit.db.fields.MoneyField(default=Decimal("0.00"), verbose_name="payment for goods"),
                ),
                ("outcome", models.JSONField()),
                (
                    "delivery",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="proposals",
                        to="delivery.delivery",
                        verbose_name="delivery",
                    ),
                ),
            ],
            options={
                "verbose_name": "allocation",
                "verbose_name_plural": "allocations",
            },
        ),
        migrations.CreateModel(
            name="RateNotice",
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
                            ("margin", "Margin"),
                            ("band", "Price band"),
                            ("client_limit", "Position limit of a client"),
                            ("member_limit", "Position limit of a non-broker member"),
                            ("broker_limit", "Position limit of a broker member"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                ("contract", models.CharField(blank=True, max_length=8, verbose_name="contract")),
                ("figure", toolkit.db.fields.QuantityField(verbose_name="figure")),
                ("effective_through", models.DateField(null=True, verbose_name="effective through")),
            ],
            options={
                "verbose_name": "rate notice",
                "verbose_name_plural": "rate notices",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("figure__gte", 0)), name="noticed_figure_not_negative"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("effective_through", None),
                            ("effective_through__gte", models.F("effective_from")),
                            _connector="OR",
                        ),
                        name="notice_ends_after_it_starts",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Reduction",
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
                ("contract", models.CharField(max_length=8, verbose_name="contract")),
                ("day", models.DateField(verbose_name="base day")),
                ("settlement", toolkit.db.fields.MoneyField(verbose_name="settlement price")),
                ("matched", toolkit.db.fields.WorkingField(verbose_name="lots closed on each side")),
                ("unfilled", models.BigIntegerField(verbose_name="lots left unfilled")),
            ],
            options={
                "verbose_name": "forced reduction",
                "verbose_name_plural": "forced reductions",
                "constraints": [toolkit.db.append_only.AppendOnly(name="reduction_append_only")],
            },
        ),
        migrations.CreateModel(
            name="Efp",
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
                            ("applied", "Awaiting approval"),
                            ("approved", "Awaiting payment"),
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
                ("contract", models.CharField(max_length=8, verbose_name="contract")),
                ("price", toolkit.db.fields.MoneyField(verbose_name="agreed price a unit")),
                (
                    "route",
                    models.CharField(
                        choices=[("exchange", "Through the exchange"), ("direct", "Between the two sides")],
                        max_length=10,
                        verbose_name="settled",
                    ),
                ),
                ("bonded", models.BooleanField(default=False, verbose_name="bonded")),
                ("applied_on", models.DateField(null=True, verbose_name="both sides applied on")),
                ("approved_on", models.DateField(null=True, verbose_name="approved on")),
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
                        verbose_name="seller",
                    ),
                ),
            ],
            options={
                "verbose_name": "EFP",
                "verbose_name_plural": "EFPs",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("price__gt", 0), models.Q(("owner", models.F("buyer")), _negated=True)
                        ),
                        name="efp_is_a_sale",
                    )
                ],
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
                            ("awaited", "Awaiting the seller"),
                            ("sent", "Awaiting confirmation"),
                            ("confirmed", "Confirmed"),
                            ("never_given", "Counts as never given"),
                        ],
                        db_index=True,
                        default="awaited",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("delivery", "Delivery"), ("efp", "EFP")], max_length=10, verbose_name="kind"
                    ),
                ),
                ("contract", models.CharField(max_length=8, verbose_name="contract")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("price", toolkit.db.fields.MoneyField(verbose_name="price a unit")),
                ("payment", toolkit.db.fields.MoneyField(verbose_name="payment")),
                ("runs_from", models.DateField()),
                ("extended_to", models.DateField(null=True)),
                ("reference", models.CharField(blank=True, max_length=200, verbose_name="invoice number")),
                ("given_on", models.DateField(null=True, verbose_name="given on")),
                ("margin", toolkit.db.fields.WorkingField(null=True, verbose_name="margin called")),
                (
                    "margin_held",
                    toolkit.db.fields.MoneyField(default=Decimal("0.00"), verbose_name="margin held"),
                ),
                (
                    "late_charge",
                    toolkit.db.fields.WorkingField(null=True, verbose_name="late fee or penalty"),
                ),
                ("awaits_vat_rate", models.BooleanField(default=False)),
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
                    "member",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="seller's member",
                    ),
                ),
                (
                    "payee",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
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
                (
                    "receiver",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="given to",
                    ),
                ),
                (
                    "seller",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="seller",
                    ),
                ),
            ],
            options={
                "verbose_name": "invoice",
                "verbose_name_plural": "invoices",
                "constraints": [
                    models.UniqueConstraint(
                        fields=("subject_key", "subject_type", "seller", "buyer", "price"),
                        name="one_invoice_a_sale",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("margin_held__gte", 0)), name="invoice_margin_not_negative"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Position",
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
                ("day", models.DateField(db_index=True, verbose_name="day")),
                ("contract", models.CharField(max_length=8, verbose_name="contract")),
                (
                    "purpose",
                    models.CharField(
                        choices=[("general", "General"), ("hedge", "Hedge")],
                        default="general",
                        max_length=8,
                        verbose_name="purpose",
                    ),
                ),
                ("long_lots", models.PositiveIntegerField(default=0, verbose_name="long lots")),
                ("short_lots", models.PositiveIntegerField(default=0, verbose_name="short lots")),
                ("source", models.CharField(max_length=255, verbose_name="source file")),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="positions",
                        to="exchange.participant",
                        verbose_name="holder",
                    ),
                ),
            ],
            options={
                "verbose_name": "position",
                "verbose_name_plural": "positions",
                "constraints": [
                    models.UniqueConstraint(
                        fields=("contract", "day", "participant", "purpose"),
                        name="one_position_a_holder_and_purpose",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="ReductionLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("trader", models.CharField(max_length=40, verbose_name="trader")),
                (
                    "kind",
                    models.CharField(
                        choices=[("order", "Order at a loss"), ("position", "Position at a gain")],
                        max_length=8,
                        verbose_name="kind",
                    ),
                ),
                (
                    "purpose",
                    models.CharField(
                        choices=[("general", "General"), ("hedge", "Hedge")],
                        max_length=8,
                        verbose_name="purpose",
                    ),
                ),
                ("lots", models.PositiveIntegerField(verbose_name="lots")),
                ("per_unit", toolkit.db.fields.QuantityField(verbose_name="loss or gain a unit")),
                ("tier", toolkit.db.fields.PhraseField(verbose_name="tier")),
                ("closed", models.PositiveIntegerField(verbose_name="lots closed")),
                (
                    "reduction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lines",
                        to="delivery.reduction",
                        verbose_name="forced reduction",
                    ),
                ),
            ],
            options={
                "verbose_name": "reduction line",
                "verbose_name_plural": "reduction lines",
                "constraints": [
                    toolkit.db.append_only.AppendOnly(name="reduction_line_append_only"),
                    models.CheckConstraint(
                        condition=models.Q(("closed__lte", models.F("lots"))), name="closed_within_holding"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Settlement",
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
                        choices=[("delivery", "Delivery"), ("efp", "EFP")], max_length=10, verbose_name="kind"
                    ),
                ),
                ("contract", models.CharField(max_length=8, verbose_name="contract")),
                ("day", models.DateField(verbose_name="day")),
                ("bonded", models.BooleanField(verbose_name="bonded")),
                ("count", models.PositiveIntegerField(verbose_name="warrants")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("price", toolkit.db.fields.MoneyField(verbose_name="price a unit")),
                ("premium", toolkit.db.fields.MoneyField(verbose_name="premium a unit")),
                ("payment", toolkit.db.fields.MoneyField(verbose_name="payment")),
                ("working", toolkit.db.fields.WorkingField(verbose_name="working")),
                (
                    "through_exchange",
                    models.BooleanField(default=True, verbose_name="paid through the exchange"),
                ),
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
                    "seller",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="seller",
                    ),
                ),
            ],
            options={
                "verbose_name": "settlement",
                "verbose_name_plural": "settlements",
                "constraints": [
                    toolkit.db.append_only.AppendOnly(name="settlement_append_only"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("count__gt", 0),
                            ("payment__gt", 0),
                            models.Q(("seller", models.F("buyer")), _negated=True),
                        ),
                        name="settlement_is_a_sale",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Statement",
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
                            ("open", "Open"),
                            ("completed", "Completed"),
                            ("defaulted", "In default"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="open",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "side",
                    models.CharField(
                        choices=[("seller", "Seller"), ("buyer", "Buyer")], max_length=6, verbose_name="side"
                    ),
                ),
                ("lots", models.PositiveIntegerField(verbose_name="lots")),
                ("count", models.PositiveIntegerField(verbose_name="warrants due")),
                ("tendered", models.PositiveIntegerField(null=True, verbose_name="warrants tendered")),
                ("preferred", models.JSONField(default=list)),
                ("intended_at", models.DateTimeField(null=True, verbose_name="intention stated at")),
                ("delivered", models.PositiveIntegerField(null=True, verbose_name="warrants delivered")),
                ("defaulted", models.PositiveIntegerField(null=True, verbose_name="warrants in default")),
                ("payment", toolkit.db.fields.MoneyField(null=True, verbose_name="payment for goods")),
                (
                    "delivery",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="statements",
                        to="delivery.delivery",
                        verbose_name="delivery",
                    ),
                ),
                (
                    "party",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="party",
                    ),
                ),
            ],
            options={
                "verbose_name": "delivery statement",
                "verbose_name_plural": "delivery statements",
                "constraints": [
                    models.UniqueConstraint(fields=("delivery", "party"), name="one_statement_a_party"),
                    models.CheckConstraint(
                        condition=models.Q(("tendered__lte", models.F("count"))),
                        name="no_more_tendered_than_due",
                    ),
                ],
            },
        ),
    ]
