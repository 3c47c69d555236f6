from pathlib import Path

import pytest
from django.core.files.base import ContentFile

from portal.verification import audit
from toolkit.documents import attach

pytestmark = pytest.mark.standalone
CONTENT = b"the whole certificate"


class CutOff(ContentFile):
    def chunks(self, chunk_size=None):
        yield CONTENT[:5]
        raise OSError("No space left on device")


@pytest.fixture(autouse=True)
def _own_folder(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "uploads"


def test_an_upload_that_was_cut_off_leaves_nothing_and_is_whole_when_sent_again(world, pages, tmp_path):
    with pytest.raises(OSError, match="No space"):
        attach(world.exchange, world.depot, "Issued", CutOff(CONTENT, "a.txt"))
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]
    document = attach(world.exchange, world.depot, "Issued", ContentFile(CONTENT, "a.txt"))
    assert pages.browser("exchange").get(document.get_absolute_url()).getvalue() == CONTENT


@pytest.mark.parametrize("spoil", [Path.unlink, lambda path: path.write_bytes(CONTENT.upper())])
def test_verify_finds_a_lost_or_altered_file_and_uploading_it_again_mends_it(
    world, api, pages, settings, spoil
):
    document = attach(world.exchange, world.depot, "Issued", ContentFile(CONTENT, "a.txt"))
    spoil(settings.MEDIA_ROOT / document.path)
    assert audit() == [f"DEPOT: the upload a.txt is missing or damaged (uploads/{document.path})."]
    url = document.get_absolute_url()
    assert "a.txt is missing or damaged" in pages.browser("exchange").get(url, follow=True).text
    assert "a.txt is missing or damaged" in api.client("exchange").get(f"/api/v1{url}").json()["error"]
    attach(world.exchange, world.depot, "Issued", ContentFile(CONTENT, "b.txt"))
    assert audit() == []
