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
        ("warehouses", "0003_remedies"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="arrival",
            name="by_hand",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="declaration",
            name="brand",
            field=models.CharField(blank=True, default="", max_length=60, verbose_name="brand"),
        ),
        migrations.AddField(
            model_name="declaration",
            name="minimum",
            field=toolkit.db.fields.QuantityField(null=True),
        ),
        migrations.AddField(
            model_name="declarationterms",
            name="inbound_minimum",
            field=toolkit.db.fields.QuantityField(null=True, verbose_name="least intake"),
        ),
        migrations.AddField(
            model_name="declarationterms",
            name="less_by_agreement",
            field=models.BooleanField(default=False, verbose_name="a warehouse may let less leave"),
        ),
        migrations.AddField(
            model_name="declarationterms",
            name="outbound_minimum",
            field=toolkit.db.fields.QuantityField(null=True, verbose_name="least outbound"),
        ),
        migrations.AddField(
            model_name="historicalarrival",
            name="by_hand",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="historicaldeclaration",
            name="brand",
            field=models.CharField(blank=True, default="", max_length=60, verbose_name="brand"),
        ),
        migrations.AddField(
            model_name="historicaldeclaration",
            name="minimum",
            field=toolkit.db.fields.QuantityField(null=True),
        ),
        migrations.AddField(
            model_name="historicaldeclarationterms",
            name="inbound_minimum",
            field=toolkit.db.fields.QuantityField(null=True, verbose_name="least intake"),
        ),
        migrations.AddField(
            model_name="historicaldeclarationterms",
            name="less_by_agreement",
            field=models.BooleanField(default=False, verbose_name="a warehouse may let less leave"),
        ),
        migrations.AddField(
            model_name="historicaldeclarationterms",
            name="outbound_minimum",
            field=toolkit.db.fields.QuantityField(null=True, verbose_name="least outbound"),
        ),
        migrations.AddField(
            model_name="historicalinspection",
            name="booked_weight",
            field=toolkit.db.fields.QuantityField(null=True),
        ),
        migrations.AddField(
            model_name="historicalinspection",
            name="measured",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="historicalinspection",
            name="named_by_exchange",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="historicalinspection",
            name="objected_to",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="exchange.participant",
            ),
        ),
        migrations.AddField(
            model_name="inspection",
            name="booked_weight",
            field=toolkit.db.fields.QuantityField(null=True),
        ),
        migrations.AddField(
            model_name="inspection",
            name="measured",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="inspection",
            name="named_by_exchange",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="inspection",
            name="objected_to",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="exchange.participant",
            ),
        ),
        migrations.AlterField(
            model_name="historicalinspection",
            name="purpose",
            field=models.CharField(
                choices=[
                    ("precheck", "Pre-check before unloading"),
                    ("intake", "Inspection on the way in"),
                    ("outbound", "Inspection on the way out"),
                    ("reinspection", "Re-inspection"),
                    ("complaint", "Inspection of one coil"),
                    ("in_store", "Inspection of goods in store"),
                ],
                max_length=12,
                verbose_name="purpose",
            ),
        ),
        migrations.AlterField(
            model_name="inspection",
            name="purpose",
            field=models.CharField(
                choices=[
                    ("precheck", "Pre-check before unloading"),
                    ("intake", "Inspection on the way in"),
                    ("outbound", "Inspection on the way out"),
                    ("reinspection", "Re-inspection"),
                    ("complaint", "Inspection of one coil"),
                    ("in_store", "Inspection of goods in store"),
                ],
                max_length=12,
                verbose_name="purpose",
            ),
        ),
        migrations.CreateModel(
            name="Attendance",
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
                            ("awaited", "Awaiting the owner's word"),
                            ("attended", "The owner attended"),
                            ("absent", "Absent: results accepted"),
                        ],
                        default="awaited",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("day", models.DateField(verbose_name="goods taken in on")),
                (
                    "person",
                    models.CharField(blank=True, max_length=60, verbose_name="attended for the owner"),
                ),
                ("reservations", models.TextField(blank=True, verbose_name="the owner's reservations")),
                ("seen", models.BooleanField(null=True, verbose_name="the warehouse saw the owner there")),
                (
                    "seen_person",
                    models.CharField(blank=True, max_length=60, verbose_name="whom the warehouse saw"),
                ),
                (
                    "declaration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="attendances",
                        to="warehouses.declaration",
                        verbose_name="declaration",
                    ),
                ),
                ("trucks", models.ManyToManyField(related_name="attendances", to="warehouses.arrival")),
            ],
            options={
                "verbose_name": "attendance at intake",
                "verbose_name_plural": "attendance at intake",
            },
        ),
        migrations.CreateModel(
            name="CargoSample",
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
                            ("testing", "Being tested"),
                            ("passed", "Passed"),
                            ("failed", "Failed"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="testing",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("vehicle", models.CharField(max_length=40, verbose_name="vessel or vehicle")),
                ("reason", models.TextField(verbose_name="reason")),
                ("findings", models.TextField(blank=True, verbose_name="findings")),
                (
                    "declaration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="cargo_samples",
                        to="warehouses.declaration",
                        verbose_name="declaration",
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
                "verbose_name": "sample before unloading",
                "verbose_name_plural": "samples before unloading",
            },
        ),
        migrations.CreateModel(
            name="HistoricalAttendance",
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
                            ("awaited", "Awaiting the owner's word"),
                            ("attended", "The owner attended"),
                            ("absent", "Absent: results accepted"),
                        ],
                        default="awaited",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("day", models.DateField(verbose_name="goods taken in on")),
                (
                    "person",
                    models.CharField(blank=True, max_length=60, verbose_name="attended for the owner"),
                ),
                ("reservations", models.TextField(blank=True, verbose_name="the owner's reservations")),
                ("seen", models.BooleanField(null=True, verbose_name="the warehouse saw the owner there")),
                (
                    "seen_person",
                    models.CharField(blank=True, max_length=60, verbose_name="whom the warehouse saw"),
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
                "verbose_name": "historical attendance at intake",
                "verbose_name_plural": "historical attendance at intake",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCargoSample",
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
                            ("testing", "Being tested"),
                            ("passed", "Passed"),
                            ("failed", "Failed"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="testing",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("vehicle", models.CharField(max_length=40, verbose_name="vessel or vehicle")),
                ("reason", models.TextField(verbose_name="reason")),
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
                "verbose_name": "historical sample before unloading",
                "verbose_name_plural": "historical samples before unloading",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalKeeperSeal",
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
                        choices=[("in_use", "In use"), ("retired", "No longer in use")],
                        default="in_use",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("set_on", models.DateField(verbose_name="in use from")),
                ("retired_on", models.DateField(null=True, verbose_name="in use until")),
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
                    "keeper",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="keeper",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical keeper's seal",
                "verbose_name_plural": "historical keepers' seals",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPolicy",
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
                        choices=[("recorded", "Recorded"), ("ended", "Ended"), ("struck_out", "Struck out")],
                        db_index=True,
                        default="recorded",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("insurer", models.CharField(max_length=120, verbose_name="insurer")),
                ("reference", models.CharField(max_length=60, verbose_name="policy number")),
                ("amount", toolkit.db.fields.MoneyField(verbose_name="sum insured")),
                ("starts_on", models.DateField(verbose_name="first day")),
                ("ends_on", models.DateField(verbose_name="last day")),
                ("products", models.JSONField(default=list, verbose_name="products")),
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
            ],
            options={
                "verbose_name": "historical insurance policy",
                "verbose_name_plural": "historical insurance policies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalQualityLimit",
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
                ("grade", models.CharField(blank=True, max_length=60, verbose_name="grade")),
                ("indicator", models.CharField(max_length=60, verbose_name="indicator")),
                ("measured_in", models.CharField(blank=True, max_length=20, verbose_name="measured in")),
                ("minimum", toolkit.db.fields.FigureField(null=True, verbose_name="at least")),
                ("maximum", toolkit.db.fields.FigureField(null=True, verbose_name="at most")),
                (
                    "required",
                    models.BooleanField(default=False, verbose_name="every passing report must state it"),
                ),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("standard", models.CharField(blank=True, max_length=120, verbose_name="standard or notice")),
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
                "verbose_name": "historical quality limit",
                "verbose_name_plural": "historical quality limits",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSuspension",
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
                        choices=[("active", "In force"), ("lifted", "Lifted")],
                        db_index=True,
                        default="active",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                (
                    "product",
                    models.CharField(
                        blank=True,
                        choices=exchange.products.product_choices,
                        max_length=4,
                        verbose_name="product",
                    ),
                ),
                ("stops", models.JSONField(default=list, verbose_name="stops")),
                ("reason", models.TextField(verbose_name="reason")),
                ("lifted_on", models.DateField(null=True, verbose_name="lifted on")),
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
                "verbose_name": "historical suspension",
                "verbose_name_plural": "historical suspensions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Interruption",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("since", models.DateField()),
                ("until", models.DateField(null=True)),
                ("last_day", models.DateField()),
                ("kept_through", models.DateField()),
                (
                    "declaration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="interruptions",
                        to="warehouses.declaration",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="QualityLimit",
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
                ("grade", models.CharField(blank=True, max_length=60, verbose_name="grade")),
                ("indicator", models.CharField(max_length=60, verbose_name="indicator")),
                ("measured_in", models.CharField(blank=True, max_length=20, verbose_name="measured in")),
                ("minimum", toolkit.db.fields.FigureField(null=True, verbose_name="at least")),
                ("maximum", toolkit.db.fields.FigureField(null=True, verbose_name="at most")),
                (
                    "required",
                    models.BooleanField(default=False, verbose_name="every passing report must state it"),
                ),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("standard", models.CharField(blank=True, max_length=120, verbose_name="standard or notice")),
            ],
            options={
                "verbose_name": "quality limit",
                "verbose_name_plural": "quality limits",
                "constraints": [
                    models.UniqueConstraint(
                        fields=("product", "grade", "indicator", "effective_from"),
                        name="one_quality_limit_a_day",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="SparedDeposit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("found_before", toolkit.db.fields.QuantityField(null=True)),
                (
                    "declaration",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.declaration",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Suspension",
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
                        choices=[("active", "In force"), ("lifted", "Lifted")],
                        db_index=True,
                        default="active",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                (
                    "product",
                    models.CharField(
                        blank=True,
                        choices=exchange.products.product_choices,
                        max_length=4,
                        verbose_name="product",
                    ),
                ),
                ("stops", models.JSONField(default=list, verbose_name="stops")),
                ("reason", models.TextField(verbose_name="reason")),
                ("lifted_on", models.DateField(null=True, verbose_name="lifted on")),
                (
                    "facility",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="warehouses.facility",
                        verbose_name="facility",
                    ),
                ),
            ],
            options={
                "verbose_name": "suspension",
                "verbose_name_plural": "suspensions",
            },
        ),
        migrations.CreateModel(
            name="KeeperSeal",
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
                        choices=[("in_use", "In use"), ("retired", "No longer in use")],
                        default="in_use",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("set_on", models.DateField(verbose_name="in use from")),
                ("retired_on", models.DateField(null=True, verbose_name="in use until")),
                (
                    "keeper",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="keeper",
                    ),
                ),
            ],
            options={
                "verbose_name": "keeper's seal",
                "verbose_name_plural": "keepers' seals",
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("state", "in_use")), fields=("keeper",), name="one_seal_a_keeper"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Policy",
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
                        choices=[("recorded", "Recorded"), ("ended", "Ended"), ("struck_out", "Struck out")],
                        db_index=True,
                        default="recorded",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("insurer", models.CharField(max_length=120, verbose_name="insurer")),
                ("reference", models.CharField(max_length=60, verbose_name="policy number")),
                ("amount", toolkit.db.fields.MoneyField(verbose_name="sum insured")),
                ("starts_on", models.DateField(verbose_name="first day")),
                ("ends_on", models.DateField(verbose_name="last day")),
                ("products", models.JSONField(default=list, verbose_name="products")),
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
            ],
            options={
                "verbose_name": "insurance policy",
                "verbose_name_plural": "insurance policies",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("ends_on__gte", models.F("starts_on"))), name="policy_runs_on"
                    )
                ],
            },
        ),
    ]
