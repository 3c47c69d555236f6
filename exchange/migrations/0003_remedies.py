import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import exchange.corrections.models
import toolkit.clock


class Migration(migrations.Migration):
    dependencies = [
        ("exchange", "0002_token_made_with"),
    ]

    operations = [
        migrations.AddField(
            model_name="charge",
            name="demanded",
            field=models.BooleanField(default=False, verbose_name="payment demanded"),
        ),
        migrations.AddField(
            model_name="deadline",
            name="since",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="historicaluser",
            name="sign_outs",
            field=models.PositiveIntegerField(default=0, editable=False),
        ),
        migrations.AddField(
            model_name="installation",
            name="waits_outdated",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="user",
            name="sign_outs",
            field=models.PositiveIntegerField(default=0, editable=False),
        ),
        migrations.CreateModel(
            name="HistoricalCorrection",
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
                    "state",
                    models.CharField(
                        choices=[
                            ("proposed", "Awaiting the other side"),
                            ("referred", "With the exchange"),
                            ("made", "Made"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="proposed",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=exchange.corrections.models.correction_kinds,
                        max_length=60,
                        verbose_name="kind",
                    ),
                ),
                (
                    "case_key",
                    models.CharField(blank=True, db_index=True, max_length=150, verbose_name="case"),
                ),
                ("reason", models.TextField(verbose_name="reason")),
                ("inputs", models.JSONField(default=dict)),
                ("unchanged", models.JSONField(default=list)),
                ("stored_changes", models.JSONField(default=list)),
                ("stored_effects", models.JSONField(default=list)),
                ("made_on", models.DateField(null=True, verbose_name="made on")),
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
                        verbose_name="asked for by",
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
                        verbose_name="to be agreed by",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical correction",
                "verbose_name_plural": "historical corrections",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Correction",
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
                    "state",
                    models.CharField(
                        choices=[
                            ("proposed", "Awaiting the other side"),
                            ("referred", "With the exchange"),
                            ("made", "Made"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        db_index=True,
                        default="proposed",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=exchange.corrections.models.correction_kinds,
                        max_length=60,
                        verbose_name="kind",
                    ),
                ),
                (
                    "case_key",
                    models.CharField(blank=True, db_index=True, max_length=150, verbose_name="case"),
                ),
                ("reason", models.TextField(verbose_name="reason")),
                ("inputs", models.JSONField(default=dict)),
                ("unchanged", models.JSONField(default=list)),
                ("stored_changes", models.JSONField(default=list)),
                ("stored_effects", models.JSONField(default=list)),
                ("made_on", models.DateField(null=True, verbose_name="made on")),
                (
                    "proposer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="asked for by",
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
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="exchange.participant",
                        verbose_name="to be agreed by",
                    ),
                ),
                ("told", models.ManyToManyField(related_name="+", to="exchange.participant")),
            ],
            options={
                "verbose_name": "correction",
                "verbose_name_plural": "corrections",
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("state__in", ["proposed", "referred"])),
                        fields=("subject_key", "subject_type", "kind", "proposer"),
                        name="one_open_correction",
                    )
                ],
            },
        ),
    ]
