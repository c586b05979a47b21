"""The tables of docs/gallery.md, held to the checker."""

import re

import pytest

from commands import ROOT
from xos_proofs import check_truthful
from xos_proofs.statements.classes.table import CLASSES
from xos_proofs.statements.properties.table import PROPERTIES

GALLERY = ROOT / "examples" / "gallery.py"
PAGE = (ROOT / "docs" / "gallery.md").read_text(encoding="utf-8")
VERDICTS = {"yes": "proved", "no": "refuted"}


def table(corner):
    lines = re.search(rf"^\| `?{corner}`? \|.*\n(?:\|.*\n)+", PAGE, re.MULTILINE)[0].splitlines()
    head, _, *rows = ([cell.strip(" `") for cell in line.split("|")[1:-1]] for line in lines)
    return head, rows


def marked(row):
    marks = [] if row[1].endswith("1") else [pytest.mark.slow]
    return pytest.param(row, marks=marks, id=f"{row[0]}-{row[2]}")


@pytest.mark.parametrize("row", [marked(row) for row in table("auction")[1]])
def test_each_cell_is_the_checkers_verdict(row):
    name, size, kind, *cells = row
    properties = table("auction")[0][3:]
    bidders, items = map(int, size.split("×"))
    check = check_truthful(
        f"{GALLERY}:{name}", bidders, items, valuations=kind, properties=properties
    )
    assert check.verdicts == dict(zip(properties, map(VERDICTS.get, cells), strict=True))


def test_the_page_lists_every_auction_property_and_class():
    source = GALLERY.read_text(encoding="utf-8")
    auctions = re.findall(r"^def (\w+)\(bidders: Bidders, \w+: int.*-> Outcome", source, re.M)
    assert {row[0] for row in table("auction")[1]} == set(auctions)
    assert {row[0] for row in table("--property")[1]} == set(PROPERTIES)
    assert [row[0] for row in table("--class")[1]] == list(CLASSES)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "bidders", "kind", "verdict"),
    [("core_selecting", 4, "monotone", "refuted"), ("vcg", 3, "submodular", "proved")],
)
def test_what_the_text_says_of_false_names(name, bidders, kind, verdict):
    asked = {"valuations": kind, "properties": "false_name_proof"}
    assert check_truthful(f"{GALLERY}:{name}", bidders, 2, **asked).verdict == verdict
