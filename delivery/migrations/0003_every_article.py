import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import exchange.products
import toolkit.clock
import toolkit.db.fields


class Migration(migrations.Migration):
    dependencies = [
        ("delivery", "0002_remedies"),
        ("exchange", "0004_every_article"),
        ("receipts", "0006_open_cases_and_over_shorts"),
        ("warehouses", "0004_every_article"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="InvoiceTerms",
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
                ("reference", models.CharField(blank=True, max_length=120, verbose_name="published in")),
                (
                    "kind",
                    models.CharField(
                        choices=[("delivery", "Delivery"), ("efp", "EFP")], max_length=10, verbose_name="kind"
                    ),
                ),
                (
                    "given_to",
                    models.CharField(
                        blank=True,
                        choices=[("exchange", "Exchange"), ("buyer", "Buyer")],
                        max_length=10,
                        verbose_name="given to",
                    ),
                ),
                (
                    "working_days",
                    models.PositiveSmallIntegerField(null=True, verbose_name="working days to give it"),
                ),
                ("margin_percent", toolkit.db.fields.FigureField(null=True, verbose_name="margin (%)")),
                (
                    "margin_days",
                    models.PositiveSmallIntegerField(
                        null=True, verbose_name="working days before margin is held"
                    ),
                ),
                ("fee_from", models.PositiveSmallIntegerField(null=True, verbose_name="late fee from day")),
                (
                    "fee_per_mille",
                    toolkit.db.fields.FigureField(null=True, verbose_name="late fee (‰ a day)"),
                ),
                (
                    "higher_fee_from",
                    models.PositiveSmallIntegerField(null=True, verbose_name="higher fee from day"),
                ),
                (
                    "higher_fee_per_mille",
                    toolkit.db.fields.FigureField(null=True, verbose_name="higher fee (‰ a day)"),
                ),
                (
                    "never_after",
                    models.PositiveSmallIntegerField(
                        null=True, verbose_name="counts as never given after day"
                    ),
                ),
                ("penalty_percent", toolkit.db.fields.FigureField(null=True, verbose_name="penalty (%)")),
            ],
            options={
                "verbose_name": "invoice terms",
                "verbose_name_plural": "invoice terms",
            },
        ),
        migrations.AddField(
            model_name="delivery",
            name="opened_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="historicaldelivery",
            name="opened_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="historicalinvoice",
            name="agreed_charge",
            field=toolkit.db.fields.MoneyField(null=True, verbose_name="late charge as agreed"),
        ),
        migrations.AddField(
            model_name="historicalinvoice",
            name="buyers_details",
            field=models.TextField(blank=True, default="", verbose_name="the buyer's details"),
        ),
        migrations.AddField(
            model_name="historicalinvoice",
            name="details_missed_on",
            field=models.DateField(null=True, verbose_name="details reported missing on"),
        ),
        migrations.AddField(
            model_name="historicalinvoice",
            name="details_on",
            field=models.DateField(null=True, verbose_name="details given on"),
        ),
        migrations.AddField(
            model_name="historicalinvoice",
            name="exchange_invoices_buyer",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="historicalinvoice",
            name="given_at",
            field=models.TimeField(null=True),
        ),
        migrations.AddField(
            model_name="historicalinvoice",
            name="margin_percent",
            field=toolkit.db.fields.FigureField(null=True),
        ),
        migrations.AddField(
            model_name="historicalinvoice",
            name="margin_priced_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="historicalinvoice",
            name="onward_on",
            field=models.DateField(null=True, verbose_name="issued to the buyer on"),
        ),
        migrations.AddField(
            model_name="historicalinvoice",
            name="onward_reference",
            field=models.CharField(
                blank=True, max_length=200, verbose_name="the exchange's invoice to the buyer"
            ),
        ),
        migrations.AddField(
            model_name="historicalinvoice",
            name="payee_confirmed",
            field=toolkit.db.fields.MoneyField(null=True, verbose_name="late charge confirmed by its payee"),
        ),
        migrations.AddField(
            model_name="historicalinvoice",
            name="payer_confirmed",
            field=toolkit.db.fields.MoneyField(null=True, verbose_name="late charge confirmed by its payer"),
        ),
        migrations.AddField(
            model_name="historicalinvoice",
            name="release",
            field=toolkit.db.fields.WorkingField(null=True, verbose_name="margin is released at the end of"),
        ),
        migrations.AddField(
            model_name="historicalstatement",
            name="odd_lots_defaulted",
            field=models.PositiveIntegerField(null=True, verbose_name="odd lots in default"),
        ),
        migrations.AddField(
            model_name="invoice",
            name="agreed_charge",
            field=toolkit.db.fields.MoneyField(null=True, verbose_name="late charge as agreed"),
        ),
        migrations.AddField(
            model_name="invoice",
            name="buyers_details",
            field=models.TextField(blank=True, default="", verbose_name="the buyer's details"),
        ),
        migrations.AddField(
            model_name="invoice",
            name="details_missed_on",
            field=models.DateField(null=True, verbose_name="details reported missing on"),
        ),
        migrations.AddField(
            model_name="invoice",
            name="details_on",
            field=models.DateField(null=True, verbose_name="details given on"),
        ),
        migrations.AddField(
            model_name="invoice",
            name="exchange_invoices_buyer",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="invoice",
            name="given_at",
            field=models.TimeField(null=True),
        ),
        migrations.AddField(
            model_name="invoice",
            name="margin_percent",
            field=toolkit.db.fields.FigureField(null=True),
        ),
        migrations.AddField(
            model_name="invoice",
            name="margin_priced_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="invoice",
            name="onward_on",
            field=models.DateField(null=True, verbose_name="issued to the buyer on"),
        ),
        migrations.AddField(
            model_name="invoice",
            name="onward_reference",
            field=models.CharField(
                blank=True, max_length=200, verbose_name="the exchange's invoice to the buyer"
            ),
        ),
        migrations.AddField(
            model_name="invoice",
            name="payee_confirmed",
            field=toolkit.db.fields.MoneyField(null=True, verbose_name="late charge confirmed by its payee"),
        ),
        migrations.AddField(
            model_name="invoice",
            name="payer_confirmed",
            field=toolkit.db.fields.MoneyField(null=True, verbose_name="late charge confirmed by its payer"),
        ),
        migrations.AddField(
            model_name="invoice",
            name="release",
            field=toolkit.db.fields.WorkingField(null=True, verbose_name="margin is released at the end of"),
        ),
        migrations.AddField(
            model_name="statement",
            name="odd_lots_defaulted",
            field=models.PositiveIntegerField(null=True, verbose_name="odd lots in default"),
        ),
        migrations.AlterField(
            model_name="historicalinvoice",
            name="state",
            field=models.CharField(
                choices=[
                    ("awaited", "Awaiting the seller"),
                    ("sent", "Awaiting confirmation"),
                    ("confirmed", "Confirmed"),
                    ("never_given", "Counts as never given"),
                    ("untracked", "Its terms were withdrawn"),
                ],
                db_index=True,
                default="awaited",
                max_length=12,
                verbose_name="state",
            ),
        ),
        migrations.AlterField(
            model_name="invoice",
            name="state",
            field=models.CharField(
                choices=[
                    ("awaited", "Awaiting the seller"),
                    ("sent", "Awaiting confirmation"),
                    ("confirmed", "Confirmed"),
                    ("never_given", "Counts as never given"),
                    ("untracked", "Its terms were withdrawn"),
                ],
                db_index=True,
                default="awaited",
                max_length=12,
                verbose_name="state",
            ),
        ),
        migrations.AlterField(
            model_name="ratenotice",
            name="kind",
            field=models.CharField(
                choices=[
                    ("margin", "Margin"),
                    ("band", "Price band"),
                    ("client_limit", "Position limit of a client"),
                    ("member_limit", "Position limit of a non-broker member"),
                    ("broker_limit", "Position limit of a broker member"),
                    ("invoice", "Invoice margin"),
                ],
                max_length=12,
                verbose_name="kind",
            ),
        ),
        migrations.CreateModel(
            name="HistoricalDocumentEfp",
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
                            ("offered", "Awaiting the buyer"),
                            ("applied", "Awaiting approval"),
                            ("approved", "Approved"),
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
                ("lots", models.PositiveIntegerField(verbose_name="lots")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("price", toolkit.db.fields.MoneyField(verbose_name="agreed price a unit")),
                ("goods", models.CharField(max_length=200, verbose_name="goods")),
                ("documents", models.CharField(max_length=200, verbose_name="delivery documents")),
                ("applied_on", models.DateField(null=True, verbose_name="both sides applied on")),
                ("approved_on", models.DateField(null=True, verbose_name="approved on")),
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
                "verbose_name": "historical EFP without warrants",
                "verbose_name_plural": "historical EFPs without warrants",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddField(
            model_name="historicalinvoice",
            name="terms",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="delivery.invoiceterms",
                verbose_name="invoice terms",
            ),
        ),
        migrations.AddField(
            model_name="invoice",
            name="terms",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="delivery.invoiceterms",
                verbose_name="invoice terms",
            ),
        ),
        migrations.CreateModel(
            name="Spare",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "holder",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                    ),
                ),
                (
                    "suspension",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.suspension",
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
            name="Stranded",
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
                ("valid_through", models.DateField(null=True)),
                ("count", models.PositiveIntegerField()),
                (
                    "holder",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                    ),
                ),
                (
                    "suspension",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.suspension",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="DocumentEfp",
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
                            ("offered", "Awaiting the buyer"),
                            ("applied", "Awaiting approval"),
                            ("approved", "Approved"),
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
                ("lots", models.PositiveIntegerField(verbose_name="lots")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("price", toolkit.db.fields.MoneyField(verbose_name="agreed price a unit")),
                ("goods", models.CharField(max_length=200, verbose_name="goods")),
                ("documents", models.CharField(max_length=200, verbose_name="delivery documents")),
                ("applied_on", models.DateField(null=True, verbose_name="both sides applied on")),
                ("approved_on", models.DateField(null=True, verbose_name="approved on")),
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
                "verbose_name": "EFP without warrants",
                "verbose_name_plural": "EFPs without warrants",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("lots__gt", 0),
                            ("price__gt", 0),
                            models.Q(("owner", models.F("buyer")), _negated=True),
                        ),
                        name="document_efp_is_a_sale",
                    )
                ],
            },
        ),
    ]
