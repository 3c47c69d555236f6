import json
import subprocess
import sys
from pathlib import Path

import pytest

from portal.standalone.precheck import main

SAMPLES = Path(__file__).parent / "samples"


@pytest.fixture
def precheck(capsys, tmp_path):
    def run(product, source, *options):
        if isinstance(source, str):
            (tmp_path / "list.csv").write_text(source, encoding="utf-8")
            source = tmp_path / "list.csv"
        status = main([product, str(source), "--on", "2026-11-02", "--json", *options])
        printed = capsys.readouterr()
        return printed.err if status else json.loads(printed.out)

    return run


def test_copper_gives_the_same_four_warrants_however_it_was_saved(precheck):
    answer = precheck("CU", SAMPLES / "copper.csv")
    assert (len(answer["warrants"]), answer["left_over"], answer["problems"]) == (4, [], [])
    saved = precheck("cu", SAMPLES / "copper-as-saved.csv")
    assert (saved["warrants"], saved["left_over"], saved["problems"]) == (answer["warrants"], [], [])
    assert any("货主" in note["message"] for note in saved["notes"])


def test_rebar_leaves_the_old_and_the_few(precheck):
    answer = precheck("RB", SAMPLES / "rebar.csv")
    assert (len(answer["warrants"]), len(answer["left_over"])) == (2, 50)
    assert [problem["articles"] for problem in answer["problems"]] == [[24]] * 20


def test_a_mills_own_export(precheck):
    rows = "".join(f"{n},B{n},3010,3000,20,HRB400E,H{n},2026/10/20,9m,是\n" for n in range(100))
    answer = precheck(
        "RB", "序号,捆包号,毛重(kg),净重(kg),规格,牌号,炉号,出厂日期,长度,定尺\n" + rows, "--producer", "示例"
    )
    [warrant] = answer["warrants"]
    assert (float(warrant["weight"]), warrant["producer"], answer["problems"]) == (300, "示例", [])


@pytest.mark.parametrize("purity", ["0.9995", "99.95", "99.95%", "999.5"])
def test_gold_goes_by_fine_weight(precheck, purity):
    assert precheck("AU", f"锭号,毛重(g),成色\n1,3021.4,{purity}\n")["warrants"][0]["weight"] == "3019.889300"


def test_an_unreadable_row_is_left_over(precheck):
    answer = precheck("SN", "捆号,净重(吨)\n1,1\n2,1\n3,heavy\n")
    assert (len(answer["warrants"]), answer["left_over"], answer["problems"][0]["row"]) == (1, ["3"], 4)


@pytest.mark.parametrize(
    ("product", "source", "words"),
    [
        ("XX", "捆号,净重\n1,1\n", "There is no product"),
        ("FU", "捆号,净重\n1,1\n", "tanks"),
        ("CU", "捆号,牌号\n1,A\n", "no weight column"),
        ("CU", "捆号,净重\n", "lists no pieces"),
        ("CU", SAMPLES / "absent.csv", "cannot be read"),
    ],
)
def test_what_cannot_be_read_fails_with_its_cause(precheck, product, source, words):
    assert words in precheck(product, source)


def test_it_runs_without_django():
    script = "import sys, portal.cli; assert portal.cli.main() == 0; assert 'django' not in sys.modules"
    arguments = ["precheck", "CU", SAMPLES / "copper.csv", "--on", "2026-11-02"]
    done = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, check=True)
    assert done.stdout.startswith(b"Warrants: 4.")
