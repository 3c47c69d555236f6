from exchange.notices.mail import mail_notices
from portal.celery import app
from portal.dayend.closing import close_days


@app.task
def day_end() -> None:
    close_days()


@app.task
def send_email() -> None:
    mail_notices()
