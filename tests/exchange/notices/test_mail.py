from datetime import timedelta
from smtplib import SMTPServerDisconnected
from unittest.mock import patch

import pytest
from django.utils.translation import get_language

from exchange.notices import mail
from exchange.notices.models import Letter
from exchange.notices.services import notify
from exchange.participants.models import User
from portal.tasks import send_email
from rulebook.text import Phrase
from tests.support.channels import Refused

SEND = "django.core.mail.EmailMessage.send"


@pytest.fixture(autouse=True)
def _mail_is_set(settings):
    settings.SENDS_EMAIL, settings.PUBLIC_URL = True, "https://portal.example"


def tell_the_bank(world, *texts):
    User.objects.filter(username="bank").update(email="bank@example.com")
    for text in texts:
        notify([world.bank.party_id], world.depot, Phrase("%(text)s", text=text))


def test_notices_go_in_one_letter_once(world, mailoutbox):
    tell_the_bank(world, "First & last", "Second\nBcc: other@example.com")
    send_email()
    world.traveller.shift(timedelta(hours=1))
    send_email()
    (letter,) = mailoutbox
    assert letter.recipients() == ["bank@example.com"]
    assert "First & last" in letter.body
    assert "https://portal.example/facilities/DEPOT/" in letter.body
    assert "other@" not in str(letter.message().items())


def test_a_letter_is_in_its_readers_language(world):
    tell_the_bank(world, "News")
    User.objects.filter(username="bank").update(language="zh-hans")
    with (
        patch.object(mail, "render_to_string", lambda *_: get_language()),
        patch(SEND, autospec=True) as send,
    ):
        send_email()
    assert send.call_args.args[0].body == "zh-hans"


def test_a_failed_letter_is_tried_again_later(world, mailoutbox):
    tell_the_bank(world, "News")
    with patch(SEND, side_effect=SMTPServerDisconnected):
        send_email()
    send_email()
    assert not mailoutbox
    stale = Letter.objects.get()
    world.traveller.shift(timedelta(minutes=11))
    send_email()
    mail.deliver(stale)
    assert len(mailoutbox) == 1


def test_old_news_is_not_mailed(world, mailoutbox):
    tell_the_bank(world, "News")
    world.traveller.shift(timedelta(days=4))
    send_email()
    assert not mailoutbox


def test_a_user_turns_email_off_and_on(world, portal, mailoutbox):
    with pytest.raises(Refused):
        portal.do("exchange", "users/bank", "email", email="", by_email=False)
    for wanted in (False, True):
        portal.do("bank", "users/bank", "email", email="bank@example.com", by_email=wanted)
        tell_the_bank(world, "News")
        send_email()
        assert len(mailoutbox) == wanted
