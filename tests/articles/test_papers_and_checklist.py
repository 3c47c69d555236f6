"""The documents that come with goods in pieces, and what the warehouse's staff sign for."""

import pytest

from portal.demo import goods
from receipts.issues.from_warehouse import apply_for_warrants
from rulebook.errors import Refusal
from tests.support.articles import shows_each
from tests.support.lists import Intake
from tests.support.steps import upload
from warehouses.intake.checklist import sign_checklist, unsigned
from warehouses.intake.papers import upload_documents
from warehouses.intake.stocking import commit_list

QUALITY = "quality_certificate"
CLEARED = f"{QUALITY} origin_certificate commodity_inspection duty_receipt vat_receipt"
DECLARED = "customs_declaration vat_receipt"
METALS = ("CU", "AL", "ZN", "PB", "NI", "SN")
STEEL = ("RB 17", "WR 17", "HC 18", "SS 18")
BUNDLED = "strapping bundles_sound"


def refusals(world, arrival):
    try:
        apply_for_warrants(world.warehouse, arrival)
    except Refusal as refusal:
        return [str(problem) for problem in refusal.problems]
    return []


# Where an inspector must report in the portal, its certificate is that report and is not uploaded.
@shows_each(
    "status, papers",
    {
        **{f"{code} 17": ("domestic", QUALITY) for code in (*METALS, "AD", "BR", "SP")},
        **{f"{code} 17 imported": ("imported", CLEARED) for code in METALS},
        **{f"{cited} {origin}": (origin, QUALITY) for cited in STEEL for origin in ("domestic", "imported")},
        "AO 18": ("domestic", QUALITY),
        "AO 18 imported": ("imported", f"origin_certificate {DECLARED}"),
        "AD 17 imported": ("imported", f"{QUALITY} origin_certificate {DECLARED}"),
        "AG 18": ("domestic", QUALITY),
        "AG 18 imported": ("imported", "by_notice"),
        "BR 17 imported": ("imported", f"{DECLARED} bill_of_lading {QUALITY}"),
        "RU 17": ("domestic", ""),
        "RU 17 imported": ("imported", f"{DECLARED} purchase_contract duty_receipt"),
        "SP 17 imported": ("imported", f"{DECLARED} origin_certificate {QUALITY}"),
        "OP 17": ("domestic", ""),
        "OP 17 imported": ("imported", f"{DECLARED} bill_of_lading {QUALITY}"),
    },
)
def test_no_warrant_without_the_documents(world, product, status, papers):
    intake = Intake(world, product, status)
    arrival = intake.arrival
    commit_list(world.warehouse, intake.enter(intake.rows()).arrival)
    lacking = refusals(world, arrival)
    assert sum(problem.startswith("Not uploaded") for problem in lacking) == len(papers.split())
    is_inspected = product in ("BR", "RU", "SP", "OP") or (product in ("AO", "AD") and status == "imported")
    assert any("inspect" in problem for problem in lacking if "Not uploaded" not in problem) == is_inspected
    if papers:
        upload_documents(world.owner, arrival, **{key: upload() for key in papers.split()})
    assert not any("Not uploaded" in problem for problem in refusals(world, arrival))


@shows_each(
    "papers", {f"{code} 13 17": f"{QUALITY} origin_certificate commodity_inspection" for code in ("CU", "AL")}
)
def test_bonded_metal_needs_no_tax_receipts_and_takes_what_a_notice_adds(world, api, product, papers):
    arrival = Intake(world, product, "imported", bonded=True).arrival
    assert sum("Not uploaded" in problem for problem in refusals(world, arrival)) == 3
    api.do("owner", arrival, "upload-documents", **{key: upload() for key in (*papers.split(), "by_notice")})
    assert not any("Not uploaded" in problem for problem in refusals(world, arrival))
    arrival.refresh_from_db()
    assert "by_notice" in arrival.papers


@shows_each(
    "logged, repacked, refused",
    {
        "CU 16": ({}, BUNDLED, "marking"),
        "AL 16": ({}, BUNDLED, "marking"),
        "AL 16 imported": ({"origin": "imported"}, BUNDLED, "marking ingot_form"),
        "ZN 16": ({}, BUNDLED, "marking"),
        "PB 16": ({}, BUNDLED, "marking"),
        "NI 16": ({}, BUNDLED, "marking"),
        "NI 16 briquettes": ({"size": "镍豆"}, "packaging_sound", "marking"),
        "SN 16": ({}, BUNDLED, "marking"),
        "AO 17 27": ({}, "packaging_sound", "packaging undamaged"),
        "AD 16": ({}, BUNDLED, "marking covered surface undamaged"),
        "RB 15 16": ({}, "", "meets_standard"),
        "WR 15 16": ({}, "", "meets_standard coiled"),
        "HC 15 17": ({}, "", "meets_standard"),
        "SS 15 17": ({}, "", "marking packaging"),
        "AG 17": ({}, "", ""),
        "BR 16 25": ({}, "", "packaging marking undamaged film_sound"),
        "RU 16 19": ({}, "", "packaging marking opened undamaged opened_share"),
        "RU 16 19 imported": ({"origin": "imported"}, "", "sheet_bales opened undamaged opened_share"),
        "SP 15 16 24": ({}, "wires_sound", "prime marking undamaged"),
        "OP 16 24": ({}, "", "marking surface colour splices undamaged"),
    },
)
def test_no_warrant_until_staff_have_signed(world, product, logged, repacked, refused):
    intake = Intake(world, product, **logged)
    arrival = intake.enter(intake.rows()).arrival
    commit_list(world.warehouse, arrival)
    keys = [check.key for check in unsigned(arrival)]
    assert set(keys) - {"indoors"} == {*repacked.split(), *refused.split()}
    assert sum(problem.startswith("Not signed") for problem in refusals(world, arrival)) == len(keys)
    if keys:
        with pytest.raises(Refusal) as refusal:
            sign_checklist(world.warehouse, arrival, checks=[])
        said = zip(keys, map(str, refusal.value.problems), strict=True)
        assert [key for key, problem in said if problem.startswith("Repack")] == repacked.split()
    goods.clear(world, arrival)
    assert apply_for_warrants(world.warehouse, arrival).count == 1


@shows_each(
    "words",
    {
        "RB 15 16": "GB 1499.2-2024",
        "WR 15 16": "GB 1499.1-2024",
        "HC 15 17": "GB/T 3274-2017 / JIS G 3101-2015",
        "SS 15 17": "GB/T 3280-2015 / JIS G 4305:2021",
        "RU 19": "10% of the bales",
    },
)
def test_the_checklist_names_the_standard_or_the_share(world, product, words):
    assert any(words in problem for problem in refusals(world, Intake(world, product).arrival))
