"""Templates: the header of a file that the portal reads, to fill in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.http import Http404, StreamingHttpResponse
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from rulebook.catalog import product_codes, versions
from rulebook.schema import Rulebook
from toolkit.actions.action import Action
from toolkit.actions.hooks import IMPORTERS
from toolkit.exports.registers import EXPORTERS
from toolkit.exports.responses import download
from toolkit.exports.wording import header_of
from toolkit.files import TEXT, Column, Weight

ColumnsFor = Callable[[Rulebook | None], Sequence[Column]]


@dataclass(frozen=True)
class Blank:
    title: StrOrPromise
    columns: ColumnsFor
    forms: tuple[type, ...] = ()


_BLANKS: dict[str, Blank] = {}


def blank(name: str, title: StrOrPromise, *forms: type) -> Callable[[ColumnsFor], ColumnsFor]:
    """Offer a template on these forms. The function gets the product's rulebook, if one is chosen."""

    def declare(columns: ColumnsFor) -> ColumnsFor:
        _BLANKS[name] = Blank(title, columns, forms)
        return columns

    return declare


def blank_names() -> list[str]:
    return [*EXPORTERS, *_BLANKS]


def import_kind(action: Action[..., Any]) -> str | None:
    return next((kind for kind, importer in IMPORTERS.items() if importer is action), None)


def blank_for(action: Action[..., Any]) -> str | None:
    names = (name for name, each in _BLANKS.items() if issubclass(action.form, each.forms))
    return import_kind(action) or next(names, None)


def register_title(kind: str) -> StrOrPromise:
    return IMPORTERS[kind].process.model._meta.verbose_name_plural or kind


def download_blank(name: str, format: str, product: str = "") -> StreamingHttpResponse:
    if name not in blank_names() or (product and product.upper() not in product_codes()):
        raise Http404
    book = versions(product.upper())[-1] if product and name in _BLANKS else None
    if name in _BLANKS:
        title, columns = _BLANKS[name].title, _BLANKS[name].columns(book)
    else:
        title, columns = register_title(name), EXPORTERS[name].columns
    headers = [
        f"{header_of(column)} ({book.unit})"
        if book and isinstance(column.kind, Weight)
        else header_of(column)
        for column in columns
    ]
    texts = [index for index, column in enumerate(columns) if column.kind is TEXT]
    return download(_("%(title)s template") % {"title": title}, headers, (), format, text_columns=texts)
