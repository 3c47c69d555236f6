from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from portal.rules.versions import version_or_404
from toolkit.api.endpoints import ERRORS
from toolkit.api.schemas import OBJECT
from toolkit.web.routes import endpoint


@endpoint("rules/<slug:code>/", name="product-rules")
class RulesEndpoint(APIView):
    @extend_schema(
        operation_id="product_rules",
        summary="A product's versions, what differs between two, and the class of each article",
        parameters=[OpenApiParameter("version", str), OpenApiParameter("against", str)],
        responses={200: OBJECT, **ERRORS},
    )
    def get(self, request: Request, code: str) -> Response:
        version = version_or_404(
            code, request.query_params.get("version"), request.query_params.get("against")
        )
        articles = [
            {
                "article": article.number,
                "subject": str(article.subject),
                "class": article.treatment,
                "reason": str(article.reason or ""),
            }
            for article in version.articles
        ]
        return Response(
            {
                "product": version.book.code,
                "version": version.book.version,
                "in_force": version.in_force,
                "added": version.added,
                "versions": [book.version for book in version.all],
                "against": version.against and version.against.version,
                "differences": [vars(each) for each in version.differences()],
                "articles": articles,
            }
        )
