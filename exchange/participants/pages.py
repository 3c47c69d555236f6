from datetime import datetime

from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants import lockout
from exchange.participants.models import Participant, Token, User
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource


class Participants(Resource):
    model = Participant
    columns = ("code", "name", "role", "member", "active")
    details = ("address", "natural_person", "handles_invoices")
    filters = ("role", "active")
    search = ("code", "name")
    ordering = ("code",)
    listed_under = {Participant: "member"}
    menu = Menu(menus.REGISTER, 10)


class Users(Resource):
    model = User
    columns = ("username", "name", "participant", "is_manager", "is_active")
    details = ("email", "last_login", "second_factor_since", "locked_until")
    filters = ("is_active",)
    search = ("username", "name")
    ordering = ("username",)
    listed_under = {Participant: "participant"}
    menu = Menu(menus.REGISTER, 90)

    @derived(_("locked until"))
    @staticmethod
    def locked_until(user: User) -> datetime | None:
        return lockout.locked_until(user.username)


class Tokens(Resource):
    model = Token
    columns = ("name", "user", "created_at", "expires_at", "read_only", "revoked")
    details = ("made_with",)
    filters = ("revoked",)
