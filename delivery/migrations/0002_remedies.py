from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("delivery", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="efp",
            name="denied_on",
            field=models.DateField(null=True, verbose_name="the seller denied the payment on"),
        ),
        migrations.AddField(
            model_name="efp",
            name="paid_on",
            field=models.DateField(null=True, verbose_name="payment reported on"),
        ),
        migrations.AddField(
            model_name="historicalefp",
            name="denied_on",
            field=models.DateField(null=True, verbose_name="the seller denied the payment on"),
        ),
        migrations.AddField(
            model_name="historicalefp",
            name="paid_on",
            field=models.DateField(null=True, verbose_name="payment reported on"),
        ),
    ]
