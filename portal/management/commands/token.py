from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError
from django.utils.translation import gettext as _

from exchange.participants.models import User
from exchange.participants.tokens import create_token
from portal.management.base import PortalCommand


class Command(PortalCommand):
    help = _("Print a new API token, for the header `Authorization: Bearer …`.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username", metavar="USER")

    def handle(self, *, username: str, **options: Any) -> None:
        user = User.objects.filter(username=username).first()
        if user is None or not user.may_sign_in:
            raise CommandError(_("There is no active user named %(username)s.") % {"username": username})
        self.say(create_token(user.actor, name="cangdan token").secret)
