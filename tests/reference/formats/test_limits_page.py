"""docs/limits.md states every limit in the source, with its present value."""

import ast
import csv
import re

from commands import ROOT

LIMIT = re.compile(r"MAX_\w+|ALWAYS_SEARCHED|(?!_)\w+_SECONDS\w*")
ROW = re.compile(r"^\|[^|]+\| ([\d,]+) \|.* `(\w+)` \|$", re.MULTILINE)
PAGE = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")


def limits_in_source():
    for path in [*(ROOT / "reference").rglob("*.py"), *(ROOT / "proofs").rglob("*.py")]:
        for node in ast.parse(path.read_bytes()).body:
            match node:
                case ast.AnnAssign(target=ast.Name(name)) if LIMIT.fullmatch(name):
                    yield name, f"{ast.literal_eval(node.value):,}"


def test_the_page_and_the_source_agree():
    stated = {(name, value) for value, name in ROW.findall(PAGE)}
    assert ("MAX_DIGITS", "1,000") in stated
    assert stated == set(limits_in_source())


def test_the_page_has_the_size_of_a_cell():
    assert f"| {csv.field_size_limit():,} |" in PAGE
