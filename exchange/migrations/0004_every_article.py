from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("exchange", "0003_remedies"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalparticipant",
            name="address",
            field=models.CharField(blank=True, default="", max_length=200, verbose_name="address"),
        ),
        migrations.AddField(
            model_name="participant",
            name="address",
            field=models.CharField(blank=True, default="", max_length=200, verbose_name="address"),
        ),
        migrations.AlterField(
            model_name="historicalparticipant",
            name="handles_invoices",
            field=models.BooleanField(default=True, verbose_name="can handle the delivery invoice"),
        ),
        migrations.AlterField(
            model_name="participant",
            name="handles_invoices",
            field=models.BooleanField(default=True, verbose_name="can handle the delivery invoice"),
        ),
    ]
