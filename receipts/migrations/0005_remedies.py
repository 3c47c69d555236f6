import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import exchange.products
import toolkit.clock
import toolkit.db.fields


class Migration(migrations.Migration):
    dependencies = [
        ("exchange", "0003_remedies"),
        ("receipts", "0004_pieces_are_the_stock"),
        ("warehouses", "0003_remedies"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ExpiredLot",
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
                            ("open", "Left to the two sides"),
                            ("referred", "With the exchange"),
                            ("closed", "Closed"),
                        ],
                        db_index=True,
                        default="open",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("quantity", toolkit.db.fields.QuantityField(verbose_name="quantity")),
            ],
            options={
                "verbose_name": "lot of expired factory warrants",
                "verbose_name_plural": "expired factory warrants",
            },
        ),
        migrations.CreateModel(
            name="Hearing",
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
                            ("open", "Awaiting statements"),
                            ("heard", "With the exchange"),
                            ("decided", "Decided"),
                            ("dismissed", "Dismissed"),
                            ("closed", "Ended by the two sides"),
                        ],
                        db_index=True,
                        default="open",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("owner_says", models.TextField(blank=True, verbose_name="the owner's statement")),
                ("factory_says", models.TextField(blank=True, verbose_name="the factory's statement")),
                ("decision", models.TextField(blank=True, verbose_name="decision")),
                ("ended_on", models.DateField(null=True, verbose_name="ended on")),
                ("opened_pickup", models.BooleanField(default=False)),
            ],
            options={
                "verbose_name": "hearing on a pickup",
                "verbose_name_plural": "hearings on pickups",
            },
        ),
        migrations.CreateModel(
            name="HistoricalExpiredLot",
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
                            ("open", "Left to the two sides"),
                            ("referred", "With the exchange"),
                            ("closed", "Closed"),
                        ],
                        db_index=True,
                        default="open",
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
            ],
            options={
                "verbose_name": "historical lot of expired factory warrants",
                "verbose_name_plural": "historical expired factory warrants",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalHearing",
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
                            ("open", "Awaiting statements"),
                            ("heard", "With the exchange"),
                            ("decided", "Decided"),
                            ("dismissed", "Dismissed"),
                            ("closed", "Ended by the two sides"),
                        ],
                        db_index=True,
                        default="open",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("owner_says", models.TextField(blank=True, verbose_name="the owner's statement")),
                ("factory_says", models.TextField(blank=True, verbose_name="the factory's statement")),
                ("decision", models.TextField(blank=True, verbose_name="decision")),
                ("ended_on", models.DateField(null=True, verbose_name="ended on")),
                ("opened_pickup", models.BooleanField(default=False)),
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
                "verbose_name": "historical hearing on a pickup",
                "verbose_name_plural": "historical hearings on pickups",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="QueuePlace",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("overtaken", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="Silence",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first", models.DateField()),
                ("last", models.DateField(db_index=True)),
            ],
        ),
        migrations.CreateModel(
            name="Standstill",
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
                ("since", models.DateField()),
                ("until", models.DateField(null=True)),
                ("last_days", models.JSONField(default=list)),
                ("set_aside", models.JSONField(default=dict)),
            ],
            options={
                "ordering": ("pk",),
            },
        ),
        migrations.AddField(
            model_name="dayblame",
            name="recorded_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="earlierplan",
            name="days_given_back",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="earlierplan",
            name="frozen_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="earlierplan",
            name="lodged_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="freeze",
            name="confirmed_on",
            field=models.DateField(null=True, verbose_name="last confirmed on"),
        ),
        migrations.AddField(
            model_name="freeze",
            name="unchecked_since",
            field=models.DateField(null=True, verbose_name="awaits the exchange's check since"),
        ),
        migrations.AddField(
            model_name="historicaldayblame",
            name="recorded_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="historicalfreeze",
            name="confirmed_on",
            field=models.DateField(null=True, verbose_name="last confirmed on"),
        ),
        migrations.AddField(
            model_name="historicalfreeze",
            name="unchecked_since",
            field=models.DateField(null=True, verbose_name="awaits the exchange's check since"),
        ),
        migrations.AddField(
            model_name="historicalinvoice",
            name="withdrawn_on",
            field=models.DateField(null=True, verbose_name="withdrawn on"),
        ),
        migrations.AddField(
            model_name="historicalissue",
            name="recalled_on",
            field=models.DateField(null=True, verbose_name="recalled on"),
        ),
        migrations.AddField(
            model_name="historicaloutbound",
            name="corrected_weight",
            field=toolkit.db.fields.QuantityField(null=True),
        ),
        migrations.AddField(
            model_name="historicaloutbound",
            name="ready_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="historicaloutbound",
            name="recorded_on",
            field=models.DateField(null=True, verbose_name="handover recorded or corrected on"),
        ),
        migrations.AddField(
            model_name="historicaloutbound",
            name="restored_on",
            field=models.DateField(null=True, verbose_name="restored on"),
        ),
        migrations.AddField(
            model_name="historicaloutboundload",
            name="scale_denied",
            field=models.BooleanField(
                default=False, verbose_name="the owner did not agree to the scale weight"
            ),
        ),
        migrations.AddField(
            model_name="historicalpickup",
            name="attendance_lost_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="historicalpickup",
            name="barred",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="historicalpickup",
            name="days_given_back",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="historicalpickup",
            name="may_terminate_through",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="historicalpickup",
            name="stopped_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="historicalpledge",
            name="release_refused",
            field=models.BooleanField(default=False, verbose_name="the bank refuses to release"),
        ),
        migrations.AddField(
            model_name="historicalpledge",
            name="to_release",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="cut_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="historicalshipment",
            name="settled_on",
            field=models.DateField(null=True, verbose_name="agreed or ruled on"),
        ),
        migrations.AddField(
            model_name="historicalstockcount",
            name="replaced_by",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="receipts.stockcount",
                verbose_name="replaced by",
            ),
        ),
        migrations.AddField(
            model_name="historicaltransfer",
            name="denied_on",
            field=models.DateField(null=True, verbose_name="the seller denied the payment on"),
        ),
        migrations.AddField(
            model_name="historicaltransfer",
            name="paid_on",
            field=models.DateField(null=True, verbose_name="paid on, the buyer says"),
        ),
        migrations.AddField(
            model_name="invoice",
            name="withdrawn_on",
            field=models.DateField(null=True, verbose_name="withdrawn on"),
        ),
        migrations.AddField(
            model_name="issue",
            name="recalled_on",
            field=models.DateField(null=True, verbose_name="recalled on"),
        ),
        migrations.AddField(
            model_name="movement",
            name="overlying_freeze",
            field=models.CharField(
                blank=True, default="", max_length=40, verbose_name="freeze over the claim"
            ),
        ),
        migrations.AddField(
            model_name="outbound",
            name="corrected_weight",
            field=toolkit.db.fields.QuantityField(null=True),
        ),
        migrations.AddField(
            model_name="outbound",
            name="ready_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="outbound",
            name="recorded_on",
            field=models.DateField(null=True, verbose_name="handover recorded or corrected on"),
        ),
        migrations.AddField(
            model_name="outbound",
            name="restored_on",
            field=models.DateField(null=True, verbose_name="restored on"),
        ),
        migrations.AddField(
            model_name="outboundline",
            name="left_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="outboundload",
            name="scale_denied",
            field=models.BooleanField(
                default=False, verbose_name="the owner did not agree to the scale weight"
            ),
        ),
        migrations.AddField(
            model_name="pickup",
            name="attendance_lost_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="pickup",
            name="barred",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="pickup",
            name="days_given_back",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="pickup",
            name="may_terminate_through",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="pickup",
            name="stopped_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="pickupwarrant",
            name="restated_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="pledge",
            name="release_refused",
            field=models.BooleanField(default=False, verbose_name="the bank refuses to release"),
        ),
        migrations.AddField(
            model_name="pledge",
            name="to_release",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="shipment",
            name="cut_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="shipment",
            name="settled_on",
            field=models.DateField(null=True, verbose_name="agreed or ruled on"),
        ),
        migrations.AddField(
            model_name="stockcount",
            name="replaced_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="receipts.stockcount",
                verbose_name="replaced by",
            ),
        ),
        migrations.AddField(
            model_name="transfer",
            name="denied_on",
            field=models.DateField(null=True, verbose_name="the seller denied the payment on"),
        ),
        migrations.AddField(
            model_name="transfer",
            name="paid_on",
            field=models.DateField(null=True, verbose_name="paid on, the buyer says"),
        ),
        migrations.AddField(
            model_name="warrant",
            name="overlying_freeze",
            field=models.CharField(blank=True, db_default="", default="", max_length=40),
        ),
        migrations.AlterField(
            model_name="agreement",
            name="kind",
            field=models.CharField(
                choices=[
                    ("plan", "New plan"),
                    ("negotiated", "Negotiated pickup"),
                    ("settlement", "Filed agreement"),
                    ("expired", "Agreement on expired warrants"),
                ],
                max_length=12,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="agreement",
            name="respondent",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="exchange.participant",
                verbose_name="other side",
            ),
        ),
        migrations.AlterField(
            model_name="agreement",
            name="state",
            field=models.CharField(
                choices=[
                    ("proposed", "Awaiting consent"),
                    ("accepted", "Agreed"),
                    ("declined", "Declined"),
                    ("withdrawn", "Withdrawn"),
                    ("lapsed", "Lapsed"),
                    ("imposed", "Imposed by the exchange"),
                ],
                db_index=True,
                default="proposed",
                max_length=12,
                verbose_name="state",
            ),
        ),
        migrations.AlterField(
            model_name="freeze",
            name="state",
            field=models.CharField(
                choices=[
                    ("active", "In force"),
                    ("queued", "Queued behind another freeze"),
                    ("lifted", "Lifted"),
                    ("ended", "Ran out"),
                    ("executed", "Transferred by order"),
                    ("overtaken", "Ended: an earlier order took the warrants"),
                    ("void", "Void"),
                ],
                db_index=True,
                default="active",
                max_length=12,
                verbose_name="state",
            ),
        ),
        migrations.AlterField(
            model_name="historicalagreement",
            name="kind",
            field=models.CharField(
                choices=[
                    ("plan", "New plan"),
                    ("negotiated", "Negotiated pickup"),
                    ("settlement", "Filed agreement"),
                    ("expired", "Agreement on expired warrants"),
                ],
                max_length=12,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="historicalagreement",
            name="state",
            field=models.CharField(
                choices=[
                    ("proposed", "Awaiting consent"),
                    ("accepted", "Agreed"),
                    ("declined", "Declined"),
                    ("withdrawn", "Withdrawn"),
                    ("lapsed", "Lapsed"),
                    ("imposed", "Imposed by the exchange"),
                ],
                db_index=True,
                default="proposed",
                max_length=12,
                verbose_name="state",
            ),
        ),
        migrations.AlterField(
            model_name="historicalfreeze",
            name="state",
            field=models.CharField(
                choices=[
                    ("active", "In force"),
                    ("queued", "Queued behind another freeze"),
                    ("lifted", "Lifted"),
                    ("ended", "Ran out"),
                    ("executed", "Transferred by order"),
                    ("overtaken", "Ended: an earlier order took the warrants"),
                    ("void", "Void"),
                ],
                db_index=True,
                default="active",
                max_length=12,
                verbose_name="state",
            ),
        ),
        migrations.AlterField(
            model_name="historicalissue",
            name="state",
            field=models.CharField(
                choices=[
                    ("applied", "Awaiting approval"),
                    ("approved", "Approved"),
                    ("issued", "Awaiting acceptance"),
                    ("accepted", "Accepted"),
                    ("rejected", "Rejected"),
                    ("withdrawn", "Withdrawn"),
                    ("declined", "Declined"),
                    ("recalled", "Recalled"),
                ],
                db_index=True,
                default="applied",
                max_length=12,
                verbose_name="state",
            ),
        ),
        migrations.AlterField(
            model_name="historicaloffer",
            name="ground",
            field=models.CharField(
                choices=[
                    ("over_capacity", "Applications exceed the daily capacity"),
                    ("rail", "Rail transport cannot be arranged"),
                    ("late", "The day requested passed without an answer"),
                ],
                max_length=16,
                verbose_name="ground",
            ),
        ),
        migrations.AlterField(
            model_name="historicaloutboundload",
            name="scale_agreed",
            field=models.BooleanField(default=False, verbose_name="may leave beyond the scale difference"),
        ),
        migrations.AlterField(
            model_name="historicalstockcount",
            name="state",
            field=models.CharField(
                choices=[
                    ("matched", "No differences"),
                    ("different", "Differences to explain"),
                    ("explained", "With the exchange"),
                    ("closed", "Closed"),
                    ("withdrawn", "Withdrawn"),
                ],
                db_index=True,
                max_length=10,
                verbose_name="state",
            ),
        ),
        migrations.AlterField(
            model_name="issue",
            name="state",
            field=models.CharField(
                choices=[
                    ("applied", "Awaiting approval"),
                    ("approved", "Approved"),
                    ("issued", "Awaiting acceptance"),
                    ("accepted", "Accepted"),
                    ("rejected", "Rejected"),
                    ("withdrawn", "Withdrawn"),
                    ("declined", "Declined"),
                    ("recalled", "Recalled"),
                ],
                db_index=True,
                default="applied",
                max_length=12,
                verbose_name="state",
            ),
        ),
        migrations.AlterField(
            model_name="offer",
            name="ground",
            field=models.CharField(
                choices=[
                    ("over_capacity", "Applications exceed the daily capacity"),
                    ("rail", "Rail transport cannot be arranged"),
                    ("late", "The day requested passed without an answer"),
                ],
                max_length=16,
                verbose_name="ground",
            ),
        ),
        migrations.AlterField(
            model_name="outboundline",
            name="warrant",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="departure", to="receipts.warrant"
            ),
        ),
        migrations.AlterField(
            model_name="outboundload",
            name="scale_agreed",
            field=models.BooleanField(default=False, verbose_name="may leave beyond the scale difference"),
        ),
        migrations.AlterField(
            model_name="stockcount",
            name="state",
            field=models.CharField(
                choices=[
                    ("matched", "No differences"),
                    ("different", "Differences to explain"),
                    ("explained", "With the exchange"),
                    ("closed", "Closed"),
                    ("withdrawn", "Withdrawn"),
                ],
                db_index=True,
                max_length=10,
                verbose_name="state",
            ),
        ),
        migrations.AddIndex(
            model_name="warrant",
            index=models.Index(
                condition=models.Q(("overlying_freeze__gt", "")),
                fields=["overlying_freeze"],
                name="frozen_over_a_claim",
            ),
        ),
        migrations.AddConstraint(
            model_name="warrant",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("overlying_freeze", ""),
                    models.Q(("claim__in", ["", "freeze"]), _negated=True),
                    _connector="OR",
                ),
                name="freeze_lies_on_a_claim",
            ),
        ),
        migrations.AddField(
            model_name="expiredlot",
            name="facility",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="warehouses.facility",
                verbose_name="factory",
            ),
        ),
        migrations.AddField(
            model_name="expiredlot",
            name="owner",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="exchange.participant",
                verbose_name="owner",
            ),
        ),
        migrations.AddField(
            model_name="hearing",
            name="pickup",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="hearings",
                to="receipts.pickup",
                verbose_name="pickup",
            ),
        ),
        migrations.AddField(
            model_name="historicalexpiredlot",
            name="facility",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="warehouses.facility",
                verbose_name="factory",
            ),
        ),
        migrations.AddField(
            model_name="historicalexpiredlot",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="historicalexpiredlot",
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
            model_name="historicalhearing",
            name="history_user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="historicalhearing",
            name="pickup",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="receipts.pickup",
                verbose_name="pickup",
            ),
        ),
        migrations.AddField(
            model_name="queueplace",
            name="freeze",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="places", to="receipts.freeze"
            ),
        ),
        migrations.AddField(
            model_name="queueplace",
            name="warrant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="queue_places",
                to="receipts.warrant",
            ),
        ),
        migrations.AddField(
            model_name="silence",
            name="pickup",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="silences", to="receipts.pickup"
            ),
        ),
        migrations.AddConstraint(
            model_name="expiredlot",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "closed"), _negated=True),
                fields=("owner", "facility", "product"),
                name="one_pending_expired_lot",
            ),
        ),
        migrations.AddConstraint(
            model_name="hearing",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["open", "heard"])),
                fields=("pickup",),
                name="one_pending_hearing",
            ),
        ),
        migrations.AddConstraint(
            model_name="queueplace",
            constraint=models.UniqueConstraint(fields=("freeze", "warrant"), name="one_place_in_a_queue"),
        ),
    ]
