"""Steps that several browser tests share."""

import re

from portal.demo.goods import register
from portal.demo.shipments import particulars
from receipts.pickups.models import Pickup
from tests.support.steps import confirmed_pickup
from toolkit import clock

CONTACT = {"Collector": "示例提货人", "Collector's ID number": "000000000000005678", "Phone": "000"}


def number_of(path):
    return path.split("/")[2]


def goods(world, product):
    """The labelled answers that describe a registered brand's goods."""
    return {name.capitalize(): value for name, value in register(world, product).items() if name != "size"}


def agreed_pickup(api, product="RB", owner="owner"):
    """900 t, at 300 t a day from 1 June. The story of the late owner clicks through these steps."""
    return f"/{confirmed_pickup(api, product, owner)}/"


def shipment(pickup, quantity=300):
    labels = {
        "goods_date": re.compile("production date|port date", re.I),
        "size": "Diameter or thickness (mm)",
        "producer": "Producer",
        "brand": "Brand",
        "certificate": "Number of the quality certificate",
    }
    needed = particulars(Pickup.objects.get(number=number_of(pickup)), clock.today())
    return {"Weight (t)": quantity} | {labels[name]: value for name, value in needed.items()}
