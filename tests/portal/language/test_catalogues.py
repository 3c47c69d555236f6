from gettext import GNUTranslations
from io import StringIO

import pytest

from portal.language.catalogues.command import main
from portal.language.packages import catalogue_path

pytestmark = pytest.mark.standalone


class Project:
    def __init__(self, root, monkeypatch, capsys):
        self.root, self.monkeypatch, self.capsys = root, monkeypatch, capsys

    def write(self, path, text):
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path).write_text(text, "utf-8")

    def run(self, *arguments, typed=""):
        self.monkeypatch.setattr("sys.stdin", StringIO(typed))
        status = main(list(arguments), self.root)
        return status, "".join(self.capsys.readouterr())

    def compiled(self, package):
        with catalogue_path(self.root, package).with_suffix(".mo").open("rb") as file:
            return GNUTranslations(file)


@pytest.fixture
def project(tmp_path, monkeypatch, capsys):
    project = Project(tmp_path, monkeypatch, capsys)
    project.write("exchange/margin.py", 'Phrase("Margin of %(percent)s%%", percent=5)')
    project.run("extract", "exchange")
    project.run("fill", "exchange", typed="1 保证金 {percent}%")
    assert project.run("check", "exchange") == (0, "")
    return project


def test_typed_translations_compile_and_touch_no_other_package(project):
    assert project.compiled("exchange").gettext("Margin of %(percent)s%%") == "保证金 %(percent)s%%"
    assert [path.name for path in project.root.iterdir()] == ["exchange"]


@pytest.mark.parametrize(
    ("path", "text", "package"),
    [
        ("exchange/new.py", '_("New")', "exchange"),
        ("exchange/new.py", 'ngettext("New", "News", 2)', "exchange"),
        ("templates/new.html", '<p>\n  {% translate "New" %}</p>', "portal"),
        ("templates/new.txt", "{% blocktranslate %}New{% endblocktranslate %}", "portal"),
        ("rulebook/products/cu.toml", 'checks = [{ label = "New" }]', "rulebook"),
    ],
)
def test_check_fails_until_a_new_string_is_translated(project, path, text, package):
    project.write(path, text)
    status, said = project.run("check", package)
    assert status == 1
    assert f"{path}: untranslated: New" in said
    number = project.run("todo", package)[1].splitlines()[1].split()[0]
    project.run("fill", package, typed=f"{number} 新")
    assert project.run("check", package) == (0, "")


def test_check_fails_on_a_string_no_longer_used(project):
    project.write("exchange/margin.py", "")
    assert project.run("check", "exchange") == (1, "exchange: stale: Margin of %(percent)s%%\n")


@pytest.mark.parametrize(
    ("edited", "fault"),
    [
        ("保证金 %(rate)s%%", "placeholders differ"),
        ("保证金 %(percent)s%", "percent signs"),
        ("比例 %(percent)s%%", "django.mo"),
    ],
)
def test_check_fails_on_a_bad_or_uncompiled_edit(project, edited, fault):
    path = catalogue_path(project.root, "exchange")
    project.write(path, path.read_text("utf-8").replace("保证金 %(percent)s%%", edited))
    status, said = project.run("check", "exchange")
    assert status == 1
    assert fault in said


def test_fill_leaves_out_a_translation_that_drops_a_placeholder(project):
    assert project.run("fill", "exchange", typed="1 保证金")[0] == 1
    assert project.run("check", "exchange") == (0, "")


def test_a_shared_string_moves_down_with_its_translation(project):
    project.write("rulebook/risk.py", 'Phrase("Margin of %(percent)s%%", percent=5)')
    for package in ("exchange", "rulebook", "exchange"):
        project.run("extract", package)
    assert project.run("check", "rulebook", "exchange") == (0, "")
    assert project.run("show", "exchange") == (0, "")
