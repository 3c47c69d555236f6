from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.permissions import SAFE_METHODS

from exchange.participants.models import Token, User
from exchange.participants.tokens import digest_of
from toolkit.db.reading import one_or_none
from toolkit.web.language import activate_language

POSTS_THAT_ONLY_READ = ("api:calc",)


class ParticipantBackend(ModelBackend):
    def user_can_authenticate(self, user: Any) -> bool:
        return user.may_sign_in

    def get_user(self, user_id: int) -> User | None:
        user = one_or_none(User.objects.select_related("participant").filter(pk=user_id))
        return user if user and user.may_sign_in else None


class BearerAuthentication(TokenAuthentication):
    keyword = "Bearer"

    def authenticate(self, request: Any) -> tuple[User, Token] | None:
        found = super().authenticate(request)
        if found:
            activate_language(request, found[0])
            reads = request.method in SAFE_METHODS or request.resolver_match.view_name in POSTS_THAT_ONLY_READ
            if found[1].read_only and not reads:
                raise PermissionDenied(_("This token is read-only."))
        return found

    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        tokens = Token.objects.select_related("user__participant")
        token = one_or_none(tokens.filter(digest=digest_of(key), revoked=False))
        if token is None or not token.user.may_sign_in:
            raise AuthenticationFailed(_("The token is unknown or revoked."))
        if token.expires_at <= timezone.now():
            raise AuthenticationFailed(_("The token has expired. Create a new one."))
        token.user.signed_in_with = token
        return token.user, token


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = BearerAuthentication
    name = "bearer"
    priority = 1

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
