import django.db.models.deletion
from django.db import migrations, models

import toolkit.db.fields


class Migration(migrations.Migration):
    dependencies = [
        ("exchange", "0002_token_made_with"),
        ("warehouses", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="arrival",
            name="gross",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="gross on the ticket (t)"),
        ),
        migrations.AddField(
            model_name="arrival",
            name="lot",
            field=models.CharField(blank=True, default="", max_length=60, verbose_name="inspection lot"),
        ),
        migrations.AddField(
            model_name="arrival",
            name="mode",
            field=models.CharField(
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
        migrations.AddField(
            model_name="arrival",
            name="sole",
            field=models.BooleanField(default=True),
        ),
        migrations.AddField(
            model_name="arrival",
            name="tare",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="tare on the ticket (t)"),
        ),
        migrations.AddField(
            model_name="arrival",
            name="ticket",
            field=models.CharField(blank=True, default="", max_length=40, verbose_name="weighbridge ticket"),
        ),
        migrations.AddField(
            model_name="arrival",
            name="vehicle",
            field=models.CharField(blank=True, default="", max_length=40, verbose_name="vehicle"),
        ),
        migrations.AddField(
            model_name="declaration",
            name="applied",
            field=toolkit.db.fields.QuantityField(default=0, verbose_name="warrants applied for, by weight"),
        ),
        migrations.AddField(
            model_name="declaration",
            name="papers",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="declaration",
            name="warranted",
            field=toolkit.db.fields.QuantityField(default=0, verbose_name="under warrants"),
        ),
        migrations.AddField(
            model_name="fee",
            name="mode",
            field=models.CharField(
                blank=True,
                choices=[
                    ("truck", "Open truck"),
                    ("container", "Container"),
                    ("rail", "Rail"),
                    ("vessel", "Vessel or pipeline"),
                ],
                default="",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="finding",
            name="of_file",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="finding",
            name="total",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="historicalarrival",
            name="gross",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="gross on the ticket (t)"),
        ),
        migrations.AddField(
            model_name="historicalarrival",
            name="lot",
            field=models.CharField(blank=True, default="", max_length=60, verbose_name="inspection lot"),
        ),
        migrations.AddField(
            model_name="historicalarrival",
            name="mode",
            field=models.CharField(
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
        migrations.AddField(
            model_name="historicalarrival",
            name="sole",
            field=models.BooleanField(default=True),
        ),
        migrations.AddField(
            model_name="historicalarrival",
            name="tare",
            field=toolkit.db.fields.FigureField(null=True, verbose_name="tare on the ticket (t)"),
        ),
        migrations.AddField(
            model_name="historicalarrival",
            name="ticket",
            field=models.CharField(blank=True, default="", max_length=40, verbose_name="weighbridge ticket"),
        ),
        migrations.AddField(
            model_name="historicalarrival",
            name="vehicle",
            field=models.CharField(blank=True, default="", max_length=40, verbose_name="vehicle"),
        ),
        migrations.AddField(
            model_name="historicaldeclaration",
            name="applied",
            field=toolkit.db.fields.QuantityField(default=0, verbose_name="warrants applied for, by weight"),
        ),
        migrations.AddField(
            model_name="historicaldeclaration",
            name="papers",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="historicaldeclaration",
            name="warranted",
            field=toolkit.db.fields.QuantityField(default=0, verbose_name="under warrants"),
        ),
        migrations.AddField(
            model_name="historicalinspection",
            name="described",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="inspection",
            name="described",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="listedrow",
            name="entered",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="listedrow",
            name="pinned",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="listedrow",
            name="placed",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="listedrow",
            name="unread",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="piece",
            name="claim_key",
            field=models.CharField(blank=True, db_index=True, default="", max_length=40),
        ),
        migrations.AddField(
            model_name="piece",
            name="draft",
            field=models.PositiveIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="piece",
            name="first_weight",
            field=toolkit.db.fields.QuantityField(null=True, verbose_name="weight as first listed"),
        ),
        migrations.AddField(
            model_name="piece",
            name="left_on",
            field=models.DateField(null=True, verbose_name="left on"),
        ),
        migrations.AddField(
            model_name="piece",
            name="listed",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="warehouses.listedrow",
            ),
        ),
        migrations.AddField(
            model_name="piece",
            name="lot",
            field=models.CharField(blank=True, default="", max_length=60),
        ),
        migrations.AddField(
            model_name="piece",
            name="owner",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="exchange.participant",
            ),
        ),
        migrations.AddField(
            model_name="piece",
            name="standing",
            field=models.CharField(
                choices=[
                    ("loose", "Loose"),
                    ("undeliverable", "Undeliverable"),
                    ("applied", "Warrant applied for"),
                    ("warranted", "Under a warrant"),
                ],
                default="warranted",
                max_length=14,
                verbose_name="state",
            ),
        ),
        migrations.AddField(
            model_name="piece",
            name="stocked_on",
            field=models.DateField(null=True, verbose_name="in stock from"),
        ),
        migrations.AddField(
            model_name="tariff",
            name="area",
            field=models.CharField(
                blank=True,
                choices=[("indoors", "Indoors"), ("yard", "Open yard")],
                default="",
                max_length=8,
                verbose_name="indoors or yard",
            ),
        ),
        migrations.AddField(
            model_name="tariff",
            name="mode",
            field=models.CharField(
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
        migrations.AlterField(
            model_name="arrival",
            name="state",
            field=models.CharField(
                choices=[
                    ("logged", "Logged"),
                    ("issuing", "Warrants applied for"),
                    ("warranted", "Under warrants"),
                    ("stocked", "In stock, under no warrant"),
                    ("void", "Makes no warrant"),
                ],
                default="logged",
                max_length=12,
                verbose_name="state",
            ),
        ),
        migrations.AlterField(
            model_name="fee",
            name="kind",
            field=models.CharField(
                choices=[
                    ("storage", "Storage"),
                    ("inbound", "Inbound handling"),
                    ("outbound", "Outbound handling"),
                    ("transfer", "Transfer fee"),
                    ("transport", "Transport between vaults"),
                    ("loose_storage", "Storage of loose goods"),
                    ("packing", "Repacking"),
                    ("sorting", "Sorting"),
                    ("rush", "Rush work"),
                ],
                max_length=16,
            ),
        ),
        migrations.AlterField(
            model_name="historicalarrival",
            name="state",
            field=models.CharField(
                choices=[
                    ("logged", "Logged"),
                    ("issuing", "Warrants applied for"),
                    ("warranted", "Under warrants"),
                    ("stocked", "In stock, under no warrant"),
                    ("void", "Makes no warrant"),
                ],
                default="logged",
                max_length=12,
                verbose_name="state",
            ),
        ),
        migrations.AlterField(
            model_name="tariff",
            name="kind",
            field=models.CharField(
                choices=[
                    ("storage", "Storage"),
                    ("inbound", "Inbound handling"),
                    ("outbound", "Outbound handling"),
                    ("transfer", "Transfer fee"),
                    ("transport", "Transport between vaults"),
                    ("loose_storage", "Storage of loose goods"),
                    ("packing", "Repacking"),
                    ("sorting", "Sorting"),
                    ("rush", "Rush work"),
                ],
                max_length=16,
                verbose_name="kind",
            ),
        ),
        migrations.CreateModel(
            name="StorageArea",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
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
                ("slots", models.CharField(blank=True, max_length=40, verbose_name="slots beginning with")),
                (
                    "area",
                    models.CharField(
                        choices=[("indoors", "Indoors"), ("yard", "Open yard")],
                        max_length=8,
                        verbose_name="indoors or yard",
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
                "verbose_name": "storage area",
                "verbose_name_plural": "storage areas",
            },
        ),
    ]
