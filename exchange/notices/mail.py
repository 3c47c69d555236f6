"""Notices by email. Any number of workers may run this at once."""

import logging
from collections import defaultdict
from datetime import timedelta

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from exchange.notices.addresses import absolute
from exchange.notices.models import Letter, Notice
from exchange.participants.models import User
from toolkit import clock
from toolkit.db.locking import atomically, lock

log = logging.getLogger(__name__)

BATCH = 5000
MOST_LISTED = 50
STALE_AFTER = timedelta(days=3)
FIRST_PAUSE = timedelta(minutes=10)
"""Doubles with each attempt. It is far longer than a send can take, so it also keeps other workers off."""
MOST_ATTEMPTS = 8
RUN_FOR = timedelta(seconds=45)
"""The server's timer runs the day-end next, and a slow mail server must not hold that up."""


def mail_notices() -> None:
    if not settings.SENDS_EMAIL:
        return
    while atomically(_gather):
        pass
    started = timezone.now()
    for letter in Letter.objects.filter(next_try_at__lte=started).order_by("next_try_at", "pk")[:BATCH]:
        if timezone.now() - started > RUN_FOR:
            break
        deliver(letter)


def _readers() -> QuerySet[User]:
    return User.objects.filter(is_active=True, participant__active=True, email_opt_out=None).exclude(email="")


def _gather() -> bool:
    """Turn a batch of new notices into one letter for each user. False when there are none."""
    waiting = Notice.objects.filter(gathered=False)
    batch = lock(waiting.filter(pk__in=list(waiting.order_by("pk").values_list("pk", flat=True)[:BATCH])))
    Notice.objects.filter(pk__in=[notice.pk for notice in batch]).update(gathered=True)
    news = defaultdict(list)
    oldest = clock.now() - STALE_AFTER
    for notice in batch:
        if not notice.read and notice.created_at >= oldest:
            news[notice.recipient_id].append(notice)
    letters = Letter.objects.bulk_create(
        Letter(user=user, count=len(news[user.participant_id]), next_try_at=timezone.now())
        for user in _readers().filter(participant__in=list(news))
    )
    listing = Letter.notices.through
    listing.objects.bulk_create(
        listing(letter_id=letter.pk, notice_id=notice.pk)
        for letter in letters
        for notice in news[letter.user.participant_id][:MOST_LISTED]
    )
    return bool(batch)


def deliver(letter: Letter) -> None:
    """Only the worker whose update counts this attempt makes it. No transaction is open while it sends."""
    row = Letter.objects.filter(pk=letter.pk)
    attempt = letter.attempts + 1
    retry_at = timezone.now() + FIRST_PAUSE * 2**letter.attempts if attempt < MOST_ATTEMPTS else None
    if not row.filter(attempts=letter.attempts).update(attempts=attempt, next_try_at=retry_at):
        return
    user = _readers().filter(pk=letter.user_id).first()
    if user is None:
        row.update(next_try_at=None)
        return
    try:
        _compose(letter, user).send()
    except Exception:
        log.exception("Email to %s failed, attempt %s of %s", user.username, attempt, MOST_ATTEMPTS)
    else:
        row.update(sent_at=timezone.now(), next_try_at=None)


def _compose(letter: Letter, user: User) -> EmailMessage:
    """Plain text. Nothing that a user typed goes into a header, except the checked address."""
    notices = letter.notices.select_related("client").order_by("pk")
    with translation.override(user.language or settings.LANGUAGE_CODE):
        context = {
            "reader": user,
            "notices": [(notice, notice.subject_url and absolute(notice.subject_url)) for notice in notices],
            "more": letter.count - len(notices),
            "all_url": absolute(reverse("notices:list")),
            "settings_url": absolute(reverse("users:email", args=[user.key])),
        }
        return EmailMessage(
            _("Cangdan: new notices (%(count)s)") % {"count": letter.count},
            render_to_string("notices/letter.txt", context),
            to=[user.email],
            headers={"Message-ID": f"<{letter.message_id}@cangdan>", "Auto-Submitted": "auto-generated"},
        )
