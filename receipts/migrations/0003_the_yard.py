import django.db.models.deletion
import django.db.models.expressions
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import exchange.products
import toolkit.clock
import toolkit.db.fields


class Migration(migrations.Migration):
    dependencies = [
        ("exchange", "0002_token_made_with"),
        ("receipts", "0002_warrants_of_one_party"),
        ("warehouses", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalOutboundLoad",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "number",
                    models.CharField(db_index=True, editable=False, max_length=40, verbose_name="number"),
                ),
                ("vehicle", models.CharField(blank=True, default="", max_length=40, verbose_name="vehicle")),
                (
                    "mode",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("truck", "Open truck"),
                            ("container", "Container"),
                            ("rail", "Rail"),
                            ("vessel", "Vessel or pipeline"),
                        ],
                        default="",
                        max_length=10,
                        verbose_name="mode of transport",
                    ),
                ),
                (
                    "ticket",
                    models.CharField(
                        blank=True, default="", max_length=40, verbose_name="weighbridge ticket"
                    ),
                ),
                ("gross", toolkit.db.fields.FigureField(null=True, verbose_name="gross on the ticket (t)")),
                ("tare", toolkit.db.fields.FigureField(null=True, verbose_name="tare on the ticket (t)")),
                (
                    "state",
                    models.CharField(
                        choices=[("left", "Left the warehouse"), ("void", "Void")],
                        default="left",
                        max_length=4,
                        verbose_name="state",
                    ),
                ),
                ("day", models.DateField(db_index=True, verbose_name="left on")),
                ("weight", toolkit.db.fields.QuantityField(verbose_name="weight")),
                ("scale_weight", toolkit.db.fields.QuantityField(null=True)),
                ("scale_agreed", models.BooleanField(default=False)),
                ("temperature", toolkit.db.fields.FigureField(null=True, verbose_name="temperature (°C)")),
                ("driver", models.CharField(blank=True, max_length=60, verbose_name="driver")),
                (
                    "released_by",
                    models.CharField(blank=True, max_length=120, verbose_name="signed for the warehouse"),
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
            ],
            options={
                "verbose_name": "historical outbound load",
                "verbose_name_plural": "historical outbound loads",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRemoval",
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
                            ("applied", "Ready to collect"),
                            ("verified", "Collector checked"),
                            ("completed", "Completed"),
                            ("called_off", "The rest called off"),
                        ],
                        db_index=True,
                        default="applied",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("count", models.PositiveIntegerField(verbose_name="pieces")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("collector", models.CharField(max_length=60, verbose_name="collector")),
                ("phone", models.CharField(max_length=30, verbose_name="phone")),
                ("wrong_tries", models.PositiveSmallIntegerField(default=0, verbose_name="wrong tries")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
            ],
            options={
                "verbose_name": "historical removal of loose goods",
                "verbose_name_plural": "historical removals of loose goods",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRemovalLoad",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "number",
                    models.CharField(db_index=True, editable=False, max_length=40, verbose_name="number"),
                ),
                ("vehicle", models.CharField(blank=True, default="", max_length=40, verbose_name="vehicle")),
                (
                    "mode",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("truck", "Open truck"),
                            ("container", "Container"),
                            ("rail", "Rail"),
                            ("vessel", "Vessel or pipeline"),
                        ],
                        default="",
                        max_length=10,
                        verbose_name="mode of transport",
                    ),
                ),
                (
                    "ticket",
                    models.CharField(
                        blank=True, default="", max_length=40, verbose_name="weighbridge ticket"
                    ),
                ),
                ("gross", toolkit.db.fields.FigureField(null=True, verbose_name="gross on the ticket (t)")),
                ("tare", toolkit.db.fields.FigureField(null=True, verbose_name="tare on the ticket (t)")),
                (
                    "state",
                    models.CharField(
                        choices=[("left", "Left the warehouse"), ("void", "Void")],
                        default="left",
                        max_length=4,
                        verbose_name="state",
                    ),
                ),
                ("day", models.DateField(db_index=True, verbose_name="left on")),
                ("weight", toolkit.db.fields.QuantityField(verbose_name="weight")),
                ("driver", models.CharField(blank=True, max_length=60, verbose_name="driver")),
                (
                    "released_by",
                    models.CharField(blank=True, max_length=120, verbose_name="signed for the warehouse"),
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
            ],
            options={
                "verbose_name": "historical load of loose goods",
                "verbose_name_plural": "historical loads of loose goods",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalServiceCharge",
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
                            ("charged", "Charged"),
                            ("contested", "Contested"),
                            ("confirmed", "Confirmed by the exchange"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="charged",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("packing", "Repacking"), ("sorting", "Sorting"), ("rush", "Rush work")],
                        max_length=16,
                        verbose_name="kind",
                    ),
                ),
                ("goods", models.TextField(blank=True, verbose_name="warrants or pieces")),
                ("parts", models.JSONField(default=dict)),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("note", models.TextField(verbose_name="work done")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
            ],
            options={
                "verbose_name": "historical service charge",
                "verbose_name_plural": "historical service charges",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalVisit",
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
                        choices=[
                            ("announced", "Announced"),
                            ("came", "Came in"),
                            ("called_off", "Called off"),
                            ("left", "Left with nothing recorded"),
                        ],
                        default="announced",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("day", models.DateField(db_index=True, verbose_name="day")),
                ("vehicle", models.CharField(max_length=40, verbose_name="vehicle")),
                (
                    "mode",
                    models.CharField(
                        choices=[
                            ("truck", "Open truck"),
                            ("container", "Container"),
                            ("rail", "Rail"),
                            ("vessel", "Vessel or pipeline"),
                        ],
                        default="truck",
                        max_length=10,
                        verbose_name="mode of transport",
                    ),
                ),
                ("quantity", toolkit.db.fields.QuantityField(null=True, verbose_name="about how much")),
                ("driver", models.CharField(blank=True, max_length=60, verbose_name="driver")),
                ("phone", models.CharField(blank=True, max_length=30, verbose_name="phone")),
                ("announced_for", models.DateField(null=True, verbose_name="announced for")),
                ("came_at", models.DateTimeField(null=True, verbose_name="came in at")),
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
            ],
            options={
                "verbose_name": "historical truck",
                "verbose_name_plural": "historical trucks",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="LoadLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("weight", toolkit.db.fields.QuantityField()),
                ("gap", toolkit.db.fields.QuantityField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="OutboundLoad",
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
                ("vehicle", models.CharField(blank=True, default="", max_length=40, verbose_name="vehicle")),
                (
                    "mode",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("truck", "Open truck"),
                            ("container", "Container"),
                            ("rail", "Rail"),
                            ("vessel", "Vessel or pipeline"),
                        ],
                        default="",
                        max_length=10,
                        verbose_name="mode of transport",
                    ),
                ),
                (
                    "ticket",
                    models.CharField(
                        blank=True, default="", max_length=40, verbose_name="weighbridge ticket"
                    ),
                ),
                ("gross", toolkit.db.fields.FigureField(null=True, verbose_name="gross on the ticket (t)")),
                ("tare", toolkit.db.fields.FigureField(null=True, verbose_name="tare on the ticket (t)")),
                (
                    "state",
                    models.CharField(
                        choices=[("left", "Left the warehouse"), ("void", "Void")],
                        default="left",
                        max_length=4,
                        verbose_name="state",
                    ),
                ),
                ("day", models.DateField(db_index=True, verbose_name="left on")),
                ("weight", toolkit.db.fields.QuantityField(verbose_name="weight")),
                ("scale_weight", toolkit.db.fields.QuantityField(null=True)),
                ("scale_agreed", models.BooleanField(default=False)),
                ("temperature", toolkit.db.fields.FigureField(null=True, verbose_name="temperature (°C)")),
                ("driver", models.CharField(blank=True, max_length=60, verbose_name="driver")),
                (
                    "released_by",
                    models.CharField(blank=True, max_length=120, verbose_name="signed for the warehouse"),
                ),
            ],
            options={
                "verbose_name": "outbound load",
                "verbose_name_plural": "outbound loads",
            },
        ),
        migrations.CreateModel(
            name="Removal",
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
                            ("applied", "Ready to collect"),
                            ("verified", "Collector checked"),
                            ("completed", "Completed"),
                            ("called_off", "The rest called off"),
                        ],
                        db_index=True,
                        default="applied",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("count", models.PositiveIntegerField(verbose_name="pieces")),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("collector", models.CharField(max_length=60, verbose_name="collector")),
                ("collector_id", toolkit.db.fields.SecretField(verbose_name="collector's ID number")),
                ("phone", models.CharField(max_length=30, verbose_name="phone")),
                ("digest", models.CharField(editable=False, max_length=100)),
                ("wrong_tries", models.PositiveSmallIntegerField(default=0, verbose_name="wrong tries")),
            ],
            options={
                "verbose_name": "removal of loose goods",
                "verbose_name_plural": "removals of loose goods",
            },
        ),
        migrations.CreateModel(
            name="RemovalLoad",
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
                ("vehicle", models.CharField(blank=True, default="", max_length=40, verbose_name="vehicle")),
                (
                    "mode",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("truck", "Open truck"),
                            ("container", "Container"),
                            ("rail", "Rail"),
                            ("vessel", "Vessel or pipeline"),
                        ],
                        default="",
                        max_length=10,
                        verbose_name="mode of transport",
                    ),
                ),
                (
                    "ticket",
                    models.CharField(
                        blank=True, default="", max_length=40, verbose_name="weighbridge ticket"
                    ),
                ),
                ("gross", toolkit.db.fields.FigureField(null=True, verbose_name="gross on the ticket (t)")),
                ("tare", toolkit.db.fields.FigureField(null=True, verbose_name="tare on the ticket (t)")),
                (
                    "state",
                    models.CharField(
                        choices=[("left", "Left the warehouse"), ("void", "Void")],
                        default="left",
                        max_length=4,
                        verbose_name="state",
                    ),
                ),
                ("day", models.DateField(db_index=True, verbose_name="left on")),
                ("weight", toolkit.db.fields.QuantityField(verbose_name="weight")),
                ("driver", models.CharField(blank=True, max_length=60, verbose_name="driver")),
                (
                    "released_by",
                    models.CharField(blank=True, max_length=120, verbose_name="signed for the warehouse"),
                ),
            ],
            options={
                "verbose_name": "load of loose goods",
                "verbose_name_plural": "loads of loose goods",
            },
        ),
        migrations.CreateModel(
            name="RemovalPiece",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
            ],
            options={
                "verbose_name": "piece to take away",
                "verbose_name_plural": "pieces to take away",
            },
        ),
        migrations.CreateModel(
            name="ServiceCharge",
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
                            ("charged", "Charged"),
                            ("contested", "Contested"),
                            ("confirmed", "Confirmed by the exchange"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="charged",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("packing", "Repacking"), ("sorting", "Sorting"), ("rush", "Rush work")],
                        max_length=16,
                        verbose_name="kind",
                    ),
                ),
                ("goods", models.TextField(blank=True, verbose_name="warrants or pieces")),
                ("parts", models.JSONField(default=dict)),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
                ("note", models.TextField(verbose_name="work done")),
            ],
            options={
                "verbose_name": "service charge",
                "verbose_name_plural": "service charges",
            },
        ),
        migrations.CreateModel(
            name="SlotLeft",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slot", models.CharField(blank=True, max_length=40)),
                ("day", models.DateField()),
            ],
        ),
        migrations.CreateModel(
            name="TradedBars",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("since", models.DateField()),
            ],
        ),
        migrations.CreateModel(
            name="Visit",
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
                        choices=[
                            ("announced", "Announced"),
                            ("came", "Came in"),
                            ("called_off", "Called off"),
                            ("left", "Left with nothing recorded"),
                        ],
                        default="announced",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("day", models.DateField(db_index=True, verbose_name="day")),
                ("vehicle", models.CharField(max_length=40, verbose_name="vehicle")),
                (
                    "mode",
                    models.CharField(
                        choices=[
                            ("truck", "Open truck"),
                            ("container", "Container"),
                            ("rail", "Rail"),
                            ("vessel", "Vessel or pipeline"),
                        ],
                        default="truck",
                        max_length=10,
                        verbose_name="mode of transport",
                    ),
                ),
                ("quantity", toolkit.db.fields.QuantityField(null=True, verbose_name="about how much")),
                ("driver", models.CharField(blank=True, max_length=60, verbose_name="driver")),
                ("phone", models.CharField(blank=True, max_length=30, verbose_name="phone")),
                ("announced_for", models.DateField(null=True, verbose_name="announced for")),
                ("came_at", models.DateTimeField(null=True, verbose_name="came in at")),
                ("after", models.PositiveBigIntegerField(default=0)),
            ],
            options={
                "verbose_name": "truck",
                "verbose_name_plural": "trucks",
            },
        ),
        migrations.AddField(
            model_name="bill",
            name="warning",
            field=toolkit.db.fields.PhraseField(null=True, verbose_name="warning"),
        ),
        migrations.AddField(
            model_name="change",
            name="piece",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="warehouses.piece",
                verbose_name="piece",
            ),
        ),
        migrations.AddField(
            model_name="change",
            name="piece_number",
            field=models.CharField(blank=True, default="", max_length=60, verbose_name="new piece number"),
        ),
        migrations.AddField(
            model_name="change",
            name="piece_weight",
            field=toolkit.db.fields.QuantityField(null=True, verbose_name="new weight of the piece"),
        ),
        migrations.AddField(
            model_name="historicalchange",
            name="piece",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="warehouses.piece",
                verbose_name="piece",
            ),
        ),
        migrations.AddField(
            model_name="historicalchange",
            name="piece_number",
            field=models.CharField(blank=True, default="", max_length=60, verbose_name="new piece number"),
        ),
        migrations.AddField(
            model_name="historicalchange",
            name="piece_weight",
            field=toolkit.db.fields.QuantityField(null=True, verbose_name="new weight of the piece"),
        ),
        migrations.AddField(
            model_name="historicalissue",
            name="accepted_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="historicalissue",
            name="declaration",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="warehouses.declaration",
                verbose_name="declaration",
            ),
        ),
        migrations.AddField(
            model_name="historicaloutbound",
            name="leeway",
            field=toolkit.db.fields.QuantityField(
                null=True, verbose_name="difference accepted beyond the limits"
            ),
        ),
        migrations.AddField(
            model_name="historicaloutbound",
            name="stop_asked_on",
            field=models.DateField(null=True, verbose_name="owner asked to stop on"),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="logged_on",
            field=models.DateField(null=True, verbose_name="logged or corrected on"),
        ),
        migrations.AddField(
            model_name="issue",
            name="accepted_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="issue",
            name="declaration",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="issues",
                to="warehouses.declaration",
                verbose_name="declaration",
            ),
        ),
        migrations.AddField(
            model_name="issue",
            name="trucks",
            field=models.ManyToManyField(related_name="issues_served", to="warehouses.arrival"),
        ),
        migrations.AddField(
            model_name="outbound",
            name="leeway",
            field=toolkit.db.fields.QuantityField(
                null=True, verbose_name="difference accepted beyond the limits"
            ),
        ),
        migrations.AddField(
            model_name="outbound",
            name="stop_asked_on",
            field=models.DateField(null=True, verbose_name="owner asked to stop on"),
        ),
        migrations.AddField(
            model_name="outboundline",
            name="excused",
            field=toolkit.db.fields.QuantityField(null=True),
        ),
        migrations.AddField(
            model_name="outboundline",
            name="measured",
            field=toolkit.db.fields.QuantityField(null=True),
        ),
        migrations.AddField(
            model_name="shipment",
            name="logged_on",
            field=models.DateField(null=True, verbose_name="logged or corrected on"),
        ),
        migrations.AddField(
            model_name="storageline",
            name="basis",
            field=models.CharField(
                blank=True,
                choices=[
                    ("", "Warrants"),
                    ("indoors", "Warrants, indoors"),
                    ("yard", "Warrants, in the yard"),
                    ("loose", "Loose goods"),
                ],
                db_default=django.db.models.expressions.RawSQL("''", ()),
                default="",
                max_length=8,
            ),
        ),
        migrations.AddField(
            model_name="warrant",
            name="loaded",
            field=toolkit.db.fields.QuantityField(db_default=0, default=0),
        ),
        migrations.AlterField(
            model_name="historicaloutbound",
            name="temperature",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="temperature (°C)"),
        ),
        migrations.AlterField(
            model_name="outbound",
            name="temperature",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="temperature (°C)"),
        ),
        migrations.AddConstraint(
            model_name="warrant",
            constraint=models.CheckConstraint(
                condition=models.Q(("loaded", 0), ("claim", "outbound"), _connector="OR"),
                name="part_loaded_stays_outbound",
            ),
        ),
        migrations.AddField(
            model_name="historicaloutboundload",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="historicaloutboundload",
            name="outbound",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="receipts.outbound",
                verbose_name="outbound",
            ),
        ),
        migrations.AddField(
            model_name="historicalremoval",
            name="facility",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="warehouses.facility",
                verbose_name="warehouse",
            ),
        ),
        migrations.AddField(
            model_name="historicalremoval",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="historicalremoval",
            name="owner",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="exchange.participant",
                verbose_name="owner",
            ),
        ),
        migrations.AddField(
            model_name="historicalremovalload",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="historicalservicecharge",
            name="facility",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="warehouses.facility",
                verbose_name="facility",
            ),
        ),
        migrations.AddField(
            model_name="historicalservicecharge",
            name="fee",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="warehouses.fee",
            ),
        ),
        migrations.AddField(
            model_name="historicalservicecharge",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="historicalservicecharge",
            name="owner",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="exchange.participant",
                verbose_name="owner",
            ),
        ),
        migrations.AddField(
            model_name="historicalvisit",
            name="declaration",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="warehouses.declaration",
            ),
        ),
        migrations.AddField(
            model_name="historicalvisit",
            name="facility",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="warehouses.facility",
                verbose_name="facility",
            ),
        ),
        migrations.AddField(
            model_name="historicalvisit",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="historicalvisit",
            name="outbound",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="receipts.outbound",
            ),
        ),
        migrations.AddField(
            model_name="historicalvisit",
            name="owner",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="exchange.participant",
                verbose_name="owner",
            ),
        ),
        migrations.AddField(
            model_name="historicalvisit",
            name="pickup",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="receipts.pickup",
            ),
        ),
        migrations.AddField(
            model_name="loadline",
            name="piece",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="warehouses.piece",
            ),
        ),
        migrations.AddField(
            model_name="loadline",
            name="taken_from",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="warehouses.piece",
            ),
        ),
        migrations.AddField(
            model_name="loadline",
            name="warrant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="receipts.warrant"
            ),
        ),
        migrations.AddField(
            model_name="outboundload",
            name="outbound",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="loads",
                to="receipts.outbound",
                verbose_name="outbound",
            ),
        ),
        migrations.AddField(
            model_name="loadline",
            name="load",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="lines", to="receipts.outboundload"
            ),
        ),
        migrations.AddField(
            model_name="removal",
            name="facility",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="warehouses.facility",
                verbose_name="warehouse",
            ),
        ),
        migrations.AddField(
            model_name="removal",
            name="owner",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="exchange.participant",
                verbose_name="owner",
            ),
        ),
        migrations.AddField(
            model_name="historicalvisit",
            name="removal",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="receipts.removal",
            ),
        ),
        migrations.AddField(
            model_name="historicalremovalload",
            name="removal",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="receipts.removal",
                verbose_name="removal of loose goods",
            ),
        ),
        migrations.AddField(
            model_name="removalload",
            name="removal",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="loads",
                to="receipts.removal",
                verbose_name="removal of loose goods",
            ),
        ),
        migrations.AddField(
            model_name="removalpiece",
            name="load",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="lines",
                to="receipts.removalload",
                verbose_name="gate pass",
            ),
        ),
        migrations.AddField(
            model_name="removalpiece",
            name="piece",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="warehouses.piece",
                verbose_name="piece",
            ),
        ),
        migrations.AddField(
            model_name="removalpiece",
            name="removal",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="lines",
                to="receipts.removal",
                verbose_name="removal of loose goods",
            ),
        ),
        migrations.AddField(
            model_name="servicecharge",
            name="facility",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="warehouses.facility",
                verbose_name="facility",
            ),
        ),
        migrations.AddField(
            model_name="servicecharge",
            name="fee",
            field=models.OneToOneField(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="warehouses.fee"
            ),
        ),
        migrations.AddField(
            model_name="servicecharge",
            name="owner",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="exchange.participant",
                verbose_name="owner",
            ),
        ),
        migrations.AddField(
            model_name="slotleft",
            name="warrant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="receipts.warrant"
            ),
        ),
        migrations.AddField(
            model_name="tradedbars",
            name="warrant",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="traded", to="receipts.warrant"
            ),
        ),
        migrations.AddField(
            model_name="visit",
            name="declaration",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="visits",
                to="warehouses.declaration",
            ),
        ),
        migrations.AddField(
            model_name="visit",
            name="facility",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="warehouses.facility",
                verbose_name="facility",
            ),
        ),
        migrations.AddField(
            model_name="visit",
            name="outbound",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="visits",
                to="receipts.outbound",
            ),
        ),
        migrations.AddField(
            model_name="visit",
            name="owner",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="exchange.participant",
                verbose_name="owner",
            ),
        ),
        migrations.AddField(
            model_name="visit",
            name="pickup",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="visits",
                to="receipts.pickup",
            ),
        ),
        migrations.AddField(
            model_name="visit",
            name="removal",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="visits",
                to="receipts.removal",
            ),
        ),
        migrations.AddConstraint(
            model_name="loadline",
            constraint=models.UniqueConstraint(fields=("piece",), name="piece_leaves_once"),
        ),
    ]
