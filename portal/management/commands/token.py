from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError
from django.utils.translation import gettext as _

from exchange.participants.forms import TokenForm
from exchange.participants.models import User
from exchange.participants.tokens import create_token
from portal.management.base import PortalCommand


class Command(PortalCommand):
    help = _("Print a new API token, for the header `Authorization: Bearer …`.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username", metavar="USER")
        parser.add_argument("--days", type=int, metavar="N", help=_("days until it expires"))
        parser.add_argument("--read-only", action="store_true", help=_("refuse every change made with it"))

    def handle(self, *, username: str, days: int | None, read_only: bool, **options: Any) -> None:
        user = User.objects.filter(username=username).first()
        if user is None or not user.may_sign_in:
            raise CommandError(_("There is no active user named %(username)s.") % {"username": username})
        form = TokenForm({"name": "cangdan token", "days": days, "read_only": read_only}, actor=user.actor)
        self.say(create_token(user.actor, **form.inputs()).secret)
