"""Arrivals of the demo's sample goods, and packing lists for them."""

from decimal import Decimal
from io import BytesIO

import xlsxwriter
from django.core.files.base import ContentFile

from portal.demo import goods
from tests.support.channels import path_of
from toolkit import clock
from warehouses.declarations.services import approve
from warehouses.intake.services import log_arrival


def approved(world, product="CU", quantity=100):
    declaration = goods.declare(world, product, Decimal(quantity))
    approve(world.exchange, declaration)
    return declaration


def arrived(world, product="CU", quantity=100, **logged):
    described = goods.register(world, product, logged.get("origin", "domestic"))
    usual = {"goods_date": clock.today() - 5 * clock.DAY, **described}
    declaration = approved(world, product, quantity)
    return log_arrival(
        world.warehouse, declaration, quantity=Decimal(quantity), arrived_on=clock.today(), **usual | logged
    )


def sheet(header, *rows):
    return ContentFile("\n".join([header, *rows]).encode(), "码单.csv")


def workbook(hidden=(), **sheets):
    """Each sheet is its lines, with commas between their cells. `hidden` are rows of the first."""
    content = BytesIO()
    with xlsxwriter.Workbook(content) as book:
        for name, lines in sheets.items():
            page = book.add_worksheet(name)
            for index, line in enumerate(lines):
                page.write_row(index, 0, line.split(","))
        for row in hidden:
            book.worksheets()[0].set_row(row - 1, options={"hidden": True})
    return ContentFile(content.getvalue(), "码单.xlsx")


def bundles(count, weight="2.5", series="B", slot="A-1"):
    return sheet("捆号,标签重量(吨),货位", *(f"{series}{n},{weight},{slot}" for n in range(1, count + 1)))


def listed(api, arrival, slug, **query):
    return api.list("warehouse", slug, arrival=path_of(arrival).rpartition("/")[2], **query)


def missing(api, arrival):
    return "\n".join(row["problem"] for row in api.read("warehouse", arrival)["missing"])
