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
        ("receipts", "0001_initial"),
        ("warehouses", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalObjection",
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
                            ("filed", "Awaiting a ruling"),
                            ("proposed", "Ruling awaits approval"),
                            ("mediating", "In mediation"),
                            ("passed_on", "Passed on"),
                            ("upheld", "Upheld"),
                            ("partly_upheld", "Upheld in part"),
                            ("dismissed", "Dismissed"),
                            ("settled", "Settled"),
                            ("unsettled", "No settlement"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="filed",
                        max_length=16,
                        verbose_name="state",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("delivery", "Goods delivered on a contract"),
                            ("efp", "Goods from an EFP"),
                            ("factory", "Goods from a factory"),
                            ("outbound", "Goods from a warehouse"),
                            ("mediation", "Mediation"),
                            ("complaint", "Packaging complaint"),
                            ("blame", "Blame for a shortfall"),
                            ("attendance", "Attendance"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                (
                    "ground",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("quality", "Quality"),
                            ("quantity", "Quantity"),
                            ("packaging", "Packaging"),
                            ("surface", "Surface"),
                        ],
                        max_length=12,
                        verbose_name="ground",
                    ),
                ),
                ("passed_to", toolkit.db.fields.PhraseField(null=True, verbose_name="to be put right by")),
                ("quantity", toolkit.db.fields.QuantityField(null=True, verbose_name="quantity in dispute")),
                ("days", models.JSONField(default=list)),
                ("came_on", models.DateField(null=True)),
                ("report_number", models.CharField(blank=True, max_length=60, verbose_name="report number")),
                ("statement", models.TextField(verbose_name="statement")),
                ("last_day", toolkit.db.fields.WorkingField(null=True, verbose_name="last day to file")),
                ("citation", toolkit.db.fields.CitationField(verbose_name="rule")),
                ("answer", models.TextField(blank=True, verbose_name="answer")),
                ("question", models.TextField(blank=True, verbose_name="what is asked")),
                ("reply_by", models.DateField(null=True, verbose_name="reply by")),
                ("ruling", models.TextField(blank=True, verbose_name="reasons for the outcome")),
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
                    "asked",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="more asked of",
                    ),
                ),
                (
                    "claimant",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="claimant",
                    ),
                ),
                (
                    "decider",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="handled by",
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
                    "respondent",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="respondent",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical dispute",
                "verbose_name_plural": "historical disputes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalWaterfall",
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
                            ("factory", "Awaiting the factory"),
                            ("guarantee", "Drawing on the guarantee"),
                            ("advance", "Awaiting the exchange's advance"),
                            ("recovery", "Recovering the advance"),
                            ("return", "Overpayment to return"),
                            ("closed", "Closed"),
                        ],
                        db_index=True,
                        default="factory",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "drawn",
                    toolkit.db.fields.MoneyField(
                        default=Decimal("0.00"), verbose_name="paid from guarantees"
                    ),
                ),
                (
                    "advanced",
                    toolkit.db.fields.MoneyField(
                        default=Decimal("0.00"), verbose_name="advanced by the exchange"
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
                    "charge",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.charge",
                        verbose_name="charge",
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
                (
                    "recovery",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.charge",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical payment claim",
                "verbose_name_plural": "historical payment claims",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Objection",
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
                            ("filed", "Awaiting a ruling"),
                            ("proposed", "Ruling awaits approval"),
                            ("mediating", "In mediation"),
                            ("passed_on", "Passed on"),
                            ("upheld", "Upheld"),
                            ("partly_upheld", "Upheld in part"),
                            ("dismissed", "Dismissed"),
                            ("settled", "Settled"),
                            ("unsettled", "No settlement"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="filed",
                        max_length=16,
                        verbose_name="state",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("delivery", "Goods delivered on a contract"),
                            ("efp", "Goods from an EFP"),
                            ("factory", "Goods from a factory"),
                            ("outbound", "Goods from a warehouse"),
                            ("mediation", "Mediation"),
                            ("complaint", "Packaging complaint"),
                            ("blame", "Blame for a shortfall"),
                            ("attendance", "Attendance"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                (
                    "ground",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("quality", "Quality"),
                            ("quantity", "Quantity"),
                            ("packaging", "Packaging"),
                            ("surface", "Surface"),
                        ],
                        max_length=12,
                        verbose_name="ground",
                    ),
                ),
                ("passed_to", toolkit.db.fields.PhraseField(null=True, verbose_name="to be put right by")),
                ("quantity", toolkit.db.fields.QuantityField(null=True, verbose_name="quantity in dispute")),
                ("days", models.JSONField(default=list)),
                ("came_on", models.DateField(null=True)),
                ("report_number", models.CharField(blank=True, max_length=60, verbose_name="report number")),
                ("statement", models.TextField(verbose_name="statement")),
                ("last_day", toolkit.db.fields.WorkingField(null=True, verbose_name="last day to file")),
                ("citation", toolkit.db.fields.CitationField(verbose_name="rule")),
                ("answer", models.TextField(blank=True, verbose_name="answer")),
                ("question", models.TextField(blank=True, verbose_name="what is asked")),
                ("reply_by", models.DateField(null=True, verbose_name="reply by")),
                ("ruling", models.TextField(blank=True, verbose_name="reasons for the outcome")),
                ("closed_on", models.DateField(null=True, verbose_name="closed on")),
                (
                    "asked",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="more asked of",
                    ),
                ),
                (
                    "claimant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="claimant",
                    ),
                ),
                (
                    "decider",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="handled by",
                    ),
                ),
                (
                    "helpers",
                    models.ManyToManyField(related_name="complaints_to_help_with", to="exchange.participant"),
                ),
                (
                    "inspector",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="inspector",
                    ),
                ),
                (
                    "respondent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="respondent",
                    ),
                ),
                ("warrants", models.ManyToManyField(related_name="objections", to="receipts.warrant")),
            ],
            options={
                "verbose_name": "dispute",
                "verbose_name_plural": "disputes",
            },
        ),
        migrations.CreateModel(
            name="Waterfall",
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
                            ("factory", "Awaiting the factory"),
                            ("guarantee", "Drawing on the guarantee"),
                            ("advance", "Awaiting the exchange's advance"),
                            ("recovery", "Recovering the advance"),
                            ("return", "Overpayment to return"),
                            ("closed", "Closed"),
                        ],
                        db_index=True,
                        default="factory",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "drawn",
                    toolkit.db.fields.MoneyField(
                        default=Decimal("0.00"), verbose_name="paid from guarantees"
                    ),
                ),
                (
                    "advanced",
                    toolkit.db.fields.MoneyField(
                        default=Decimal("0.00"), verbose_name="advanced by the exchange"
                    ),
                ),
                (
                    "charge",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.charge",
                        verbose_name="charge",
                    ),
                ),
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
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
                    "pickup",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="receipts.pickup",
                        verbose_name="pickup",
                    ),
                ),
                (
                    "recovery",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.charge",
                    ),
                ),
            ],
            options={
                "verbose_name": "payment claim",
                "verbose_name_plural": "payment claims",
            },
        ),
        migrations.CreateModel(
            name="Payout",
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
                ("amount", toolkit.db.fields.MoneyField(verbose_name="amount")),
                (
                    "guarantee",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.guarantee",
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
                    "waterfall",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="payouts",
                        to="disputes.waterfall",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ClosedWindow",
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
                ("started_on", models.DateField()),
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
            ],
            options={
                "constraints": [
                    toolkit.db.append_only.AppendOnly(name="disputes_closedwindow_append_only"),
                    models.UniqueConstraint(
                        fields=("subject_key", "subject_type", "started_on"), name="a_window_closes_once"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Ruling",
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
                            ("proposed", "Awaiting approval"),
                            ("approved", "Approved"),
                            ("sent_back", "Sent back"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="proposed",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("filed", "Awaiting a ruling"),
                            ("proposed", "Ruling awaits approval"),
                            ("mediating", "In mediation"),
                            ("passed_on", "Passed on"),
                            ("upheld", "Upheld"),
                            ("partly_upheld", "Upheld in part"),
                            ("dismissed", "Dismissed"),
                            ("settled", "Settled"),
                            ("unsettled", "No settlement"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        max_length=16,
                        verbose_name="outcome",
                    ),
                ),
                ("reason", models.TextField(verbose_name="reasons")),
                ("amount", toolkit.db.fields.MoneyField(null=True, verbose_name="the respondent pays")),
                ("quantity", toolkit.db.fields.QuantityField(null=True, verbose_name="quantity upheld")),
                ("days", models.JSONField(default=list)),
                ("proposed_on", models.DateField(verbose_name="proposed on")),
                ("remark", models.TextField(blank=True, verbose_name="why it was sent back")),
                (
                    "objection",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="rulings",
                        to="disputes.objection",
                        verbose_name="dispute",
                    ),
                ),
                (
                    "proposer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="proposed by",
                    ),
                ),
                (
                    "reviewer",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="reviewed by",
                    ),
                ),
            ],
            options={
                "verbose_name": "ruling",
                "verbose_name_plural": "rulings",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state", "approved"), _negated=True),
                            models.Q(
                                ("reviewer__isnull", False),
                                models.Q(("reviewer", models.F("proposer")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="a_second_person_approves",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("state__in", ["proposed", "approved"])),
                        fields=("objection",),
                        name="one_ruling_stands",
                    ),
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="waterfall",
            constraint=models.CheckConstraint(
                condition=models.Q(("advanced__gte", 0), ("drawn__gte", 0)), name="waterfall_not_negative"
            ),
        ),
    ]
