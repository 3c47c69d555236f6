import struct
import zlib
from base64 import b64decode
from io import BytesIO
from pathlib import Path

import pytest
from django.core.files.storage import default_storage
from PIL import Image

from exchange.participants.models import User
from portal.demo.seal_image import seal_image
from tests.support.channels import Refused
from tests.support.particulars import gaps, stated
from tests.support.steps import key_of, upload
from tests.support.warrants import stock
from toolkit.documents import Document
from warehouses.keeper_seals.models import KeeperSeal

SEALS = "keeper-seals"
SOUND = seal_image(100).read()


def grey(side=100, kind="PNG"):
    Image.new("L", (side, side), 128).save(written := BytesIO(), kind)
    return written.getvalue()


def test_a_new_seal_replaces_the_old_on_named_warrants_only(world, portal):
    kept, resealed = stock(world, count=2)
    [elsewhere] = stock(world, "RB", facility=world.mill)
    first = portal.do("warehouse", SEALS, "new", image=seal_image(100))
    portal.do("warehouse", first, "affix")
    second = portal.do("warehouse", SEALS, "new", image=seal_image(101))
    assert portal.read("warehouse", first)["state"] == "retired"
    with pytest.raises(Refused, match="no warrant of your own issue"):
        portal.do("warehouse", second, "affix")
    portal.do("warehouse", second, "affix", warrants=[resealed.number])
    portal.do("exchange", second, "retire", reason="示例")
    assert [stated(portal, one)["seal"] for one in (kept, resealed)] == [key_of(first), key_of(second)]
    assert gaps(portal, elsewhere)["seal"] == "keeper"


def test_only_the_keepers_manager_sets_it_and_others_see_it_only_on_a_warrant(world, api, pages):
    [warrant] = stock(world)
    seal = api.do("warehouse", SEALS, "new", image=seal_image(100))
    User.objects.create(username="clerk", participant=world.depot.operator)
    for user in ("exchange", "owner", "clerk"):
        with pytest.raises(Refused, match="Only a manager"):
            api.do(user, SEALS, "new", image=seal_image(100))
    for user, status in (("exchange", 403), ("clerk", 403), ("factory", 404)):
        assert api.post(user, seal, "affix", {}).status_code == status
    api.do("warehouse", seal, "affix")
    file = api.read("warehouse", seal)["documents"][0]["url"]
    assert [api.client(user).get(file).status_code for user in ("owner", "factory")] == [404, 404]
    assert "data:image/png" in pages.browser("owner").get(f"/warrants/{warrant}/print/").content.decode()


def test_only_the_pixels_are_kept(world, api):
    note = b"tEXtComment\0<script>"
    chunk = struct.pack(">I", len(note) - 4) + note + struct.pack(">I", zlib.crc32(note))
    api.do("warehouse", SEALS, "new", image=upload("a.png", SOUND[:33] + chunk + SOUND[33:] + b"<html>"))
    assert b64decode(KeeperSeal.objects.get().inline_image.partition(",")[2]) == SOUND


def test_a_scan_saved_as_a_jpeg_is_taken(world, api):
    api.do("warehouse", SEALS, "new", image=upload("a.jpg", grey(kind="JPEG")))
    kept = Image.open(BytesIO(b64decode(KeeperSeal.objects.get().inline_image.partition(",")[2])))
    assert (kept.format, kept.getpixel((0, 0))) == ("PNG", (128, 128, 128, 255))


def test_what_is_no_sound_png_is_refused(world, api):
    for name, content, words in (
        ("a.svg", b"<svg onload='x'/>", "not of an accepted type"),
        ("a.png", b"<svg onload='x'/>", "not the kind of file"),
        ("a.png", b"%PDF-1.4", "not a sound PNG"),
        ("a.png", SOUND[:-200], "not a sound PNG"),
        ("a.png", SOUND[:60] + b"x" + SOUND[61:], "not a sound PNG"),
        ("a.jpg", grey(kind="JPEG")[:-100], "not a sound PNG"),
        ("a.png", grey(99), "99 × 99 pixels"),
        ("a.png", grey(1201), "1201 × 1201 pixels"),
        ("a.png", SOUND + bytes(2**20), "larger than 1 MB"),
    ):
        with pytest.raises(Refused, match=words):
            api.do("warehouse", SEALS, "new", image=upload(name, content))
    assert not KeeperSeal.objects.exists()


def test_an_altered_file_is_not_printed_as_the_seal(world, api, pages, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    [warrant] = stock(world)
    api.do("warehouse", api.do("warehouse", SEALS, "new", image=seal_image(100)), "affix")
    Path(default_storage.path(Document.objects.get().path)).write_bytes(grey())
    assert "missing or damaged" in pages.text("owner", f"warrants/{warrant}/print")
