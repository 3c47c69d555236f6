from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError
from django.utils.translation import gettext as _

from exchange.participants.lockout import unlock
from exchange.participants.models import User
from exchange.participants.second_factor import reset_two_step
from portal.management.base import PortalCommand
from toolkit.actors import SYSTEM


class Command(PortalCommand):
    help = _("Let a locked-out user sign in again.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username", metavar="USER")
        parser.add_argument(
            "--reset-two-step",
            action="store_true",
            help=_("also forget their authenticator and backup codes"),
        )

    def handle(self, *, username: str, **options: Any) -> None:
        user = User.objects.filter(username=username).first()
        if user is None or not user.may_sign_in:
            raise CommandError(_("There is no active user named %(username)s.") % {"username": username})
        action = reset_two_step if options["reset_two_step"] else unlock
        action(SYSTEM, user)
        self.say(action.done)
