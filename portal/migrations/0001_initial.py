from django.db import migrations, models

import toolkit.clock
import toolkit.db.append_only


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="KeyFingerprint",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="ClosedDay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(unique=True, verbose_name="day")),
                ("closed_at", models.DateTimeField(default=toolkit.clock.now, verbose_name="closed at")),
                ("seal", models.CharField(editable=False, max_length=64, verbose_name="journal seal")),
                (
                    "previous_seal",
                    models.CharField(
                        blank=True, editable=False, max_length=64, verbose_name="seal of the day before"
                    ),
                ),
                (
                    "entry_count",
                    models.PositiveBigIntegerField(default=0, editable=False, verbose_name="entries sealed"),
                ),
                (
                    "seal_version",
                    models.PositiveSmallIntegerField(default=0, editable=False, verbose_name="seal version"),
                ),
                ("seal_parts", models.JSONField(default=dict, editable=False)),
            ],
            options={
                "verbose_name": "closed day",
                "verbose_name_plural": "closed days",
                "constraints": [toolkit.db.append_only.AppendOnly(name="portal_closedday_append_only")],
            },
        ),
    ]
