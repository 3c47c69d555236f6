from pathlib import Path

import pytest

from exchange.market.price_files import read_prices
from rulebook.errors import Refusal
from toolkit.files import read_json

SAMPLE = (Path(__file__).parents[2] / "samples" / "layouts" / "prices-control.dat").read_bytes()


@pytest.mark.parametrize("place", [b"\t", b"rb_f", b"2510", b"SETTLEMENTPRICE", b"20250903"])
def test_any_control_character_inside_a_string(place):
    for code in [*range(0x20), 0x7F, 0x9F]:
        [price] = read_prices("kx.dat", SAMPLE.replace(place, place + chr(code).encode())).rows
        assert (str(price.day), price.contract.lower(), price.settlement) == ("2025-09-03", "rb2510", 3102)


@pytest.mark.parametrize(
    "content", [b'{"a": 31\x0002}', b'{"a": "b' + bytes(512) + b'c"}'], ids=["one", "block"]
)
def test_zero_bytes_in_place_of_data_are_damage(content):
    with pytest.raises(Refusal, match="damaged"):
        read_json("kx.dat", content)
