from django.db import migrations, models

import toolkit.db.fields


class Migration(migrations.Migration):
    dependencies = [
        ("warehouses", "0002_the_yard"),
    ]

    operations = [
        migrations.AddField(
            model_name="declaration",
            name="found_delivered",
            field=toolkit.db.fields.QuantityField(null=True, verbose_name="delivered, as agreed or ruled"),
        ),
        migrations.AddField(
            model_name="declaration",
            name="open_through",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="declaration",
            name="to_account_for",
            field=toolkit.db.fields.QuantityField(null=True),
        ),
        migrations.AddField(
            model_name="historicaldeclaration",
            name="found_delivered",
            field=toolkit.db.fields.QuantityField(null=True, verbose_name="delivered, as agreed or ruled"),
        ),
        migrations.AddField(
            model_name="historicaldeclaration",
            name="open_through",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="historicaldeclaration",
            name="to_account_for",
            field=toolkit.db.fields.QuantityField(null=True),
        ),
        migrations.AddField(
            model_name="historicalovershort",
            name="brand",
            field=models.CharField(blank=True, default="", max_length=60),
        ),
        migrations.AddField(
            model_name="historicalovershort",
            name="grade",
            field=models.CharField(blank=True, default="", max_length=60),
        ),
        migrations.AddField(
            model_name="overshort",
            name="brand",
            field=models.CharField(blank=True, default="", max_length=60),
        ),
        migrations.AddField(
            model_name="overshort",
            name="grade",
            field=models.CharField(blank=True, default="", max_length=60),
        ),
        migrations.AlterField(
            model_name="historicalovershort",
            name="state",
            field=models.CharField(
                choices=[
                    ("unpriced", "Awaiting the price"),
                    ("charged", "Charged"),
                    ("cancelled", "Cancelled"),
                ],
                default="unpriced",
                max_length=10,
                verbose_name="state",
            ),
        ),
        migrations.AlterField(
            model_name="overshort",
            name="state",
            field=models.CharField(
                choices=[
                    ("unpriced", "Awaiting the price"),
                    ("charged", "Charged"),
                    ("cancelled", "Cancelled"),
                ],
                default="unpriced",
                max_length=10,
                verbose_name="state",
            ),
        ),
    ]
