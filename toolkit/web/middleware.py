from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from toolkit.scope import scope

Handler = Callable[[HttpRequest], HttpResponse]


def request_scope(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        with scope():
            return get_response(request)

    return middleware
