from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from delivery.desk.calculators import calculate_here
from rulebook.calc import CALCULATORS
from toolkit.api.endpoints import ERRORS
from toolkit.api.parsing import ExactJSONParser
from toolkit.api.schemas import OBJECT


class CalcEndpoint(APIView):
    parser_classes = [ExactJSONParser]

    @extend_schema(
        operation_id="calc",
        summary="Answer a question on the rules, with this installation's calendar and rate notices",
        parameters=[OpenApiParameter("name", str, "path", enum=list(CALCULATORS))],
        request={"application/json": OBJECT},
        responses={200: OBJECT, **ERRORS},
    )
    def post(self, request: Request, name: str) -> Response:
        if name not in CALCULATORS:
            raise Http404
        return Response(calculate_here(name, request.data))
