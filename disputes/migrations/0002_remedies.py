from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("disputes", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="ruling",
            name="state",
            field=models.CharField(
                choices=[
                    ("proposed", "Awaiting approval"),
                    ("approved", "Approved"),
                    ("reopened", "Approved, then reopened"),
                    ("sent_back", "Sent back"),
                    ("withdrawn", "Withdrawn"),
                ],
                default="proposed",
                max_length=12,
                verbose_name="state",
            ),
        ),
        migrations.CreateModel(
            name="ShownWindow",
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
                ("started_on", models.DateField()),
                ("last_day", models.DateField()),
                ("numbers", models.JSONField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("subject_key", "subject_type", "started_on"), name="a_window_is_shown_once"
                    )
                ],
            },
        ),
    ]
