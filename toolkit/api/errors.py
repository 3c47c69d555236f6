"""Every API error has one shape: {"error": text, "problems": [{message, field, row, articles}]}."""

from typing import Any

from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from rest_framework.response import Response
from rest_framework.views import exception_handler

from rulebook.errors import Problem, Refusal
from rulebook.text import Phrase
from toolkit.actions.action import WrongState
from toolkit.actions.idempotency import KeyReused
from toolkit.actors import NotAllowed

STATUS: dict[type, int] = {NotAllowed: 403, WrongState: 409, KeyReused: 409}


def error_body(problems: list[Problem]) -> dict[str, Any]:
    lines = (f"{problem.field}: {problem}" if problem.field else str(problem) for problem in problems)
    return {"error": "\n".join(lines), "problems": [problem.explain() for problem in problems]}


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Refusal):
        return Response({**error_body(error.problems), **error.details}, STATUS.get(type(error), 400))
    if isinstance(error, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return Response(error_body([Problem(Phrase("The request is too large."))]), 413)
    response = exception_handler(error, context)
    if response is not None:
        details = response.data if isinstance(response.data, dict) else {"detail": response.data}
        response.data = error_body(
            [
                Problem(Phrase("%(message)s", message=message), None if name == "detail" else name)
                for name, messages in details.items()
                for message in (messages if isinstance(messages, list) else [messages])
            ]
        )
    return response
