from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("toolkit", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="ColumnChoices",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("party", models.PositiveBigIntegerField()),
                ("signature", models.CharField(max_length=64)),
                ("choices", models.JSONField()),
                ("changed_at", models.DateTimeField(auto_now=True)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("party", "signature"), name="one_choice_a_header")
                ],
            },
        ),
    ]
