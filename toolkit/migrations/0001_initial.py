import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import toolkit.clock
import toolkit.db.append_only
import toolkit.db.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Document",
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
                ("label", toolkit.db.fields.PhraseField()),
                ("name", models.CharField(max_length=255)),
                ("sha256", models.CharField(max_length=64)),
                ("size", models.PositiveIntegerField()),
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
                "abstract": False,
                "constraints": [toolkit.db.append_only.AppendOnly(name="toolkit_document_append_only")],
            },
        ),
        migrations.CreateModel(
            name="Event",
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
                ("text", toolkit.db.fields.PhraseField(verbose_name="event")),
                ("stored_details", models.JSONField(default=list)),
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
                "abstract": False,
                "constraints": [toolkit.db.append_only.AppendOnly(name="toolkit_event_append_only")],
            },
        ),
        migrations.CreateModel(
            name="IdempotencyKey",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=100)),
                ("fingerprint", models.CharField(max_length=64)),
                ("answer", models.JSONField(null=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "user",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("user", "key"), name="one_answer_a_key")],
            },
        ),
    ]
