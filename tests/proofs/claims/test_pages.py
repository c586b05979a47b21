"""docs/claims.md and docs/errata.md say what the checker says."""

import re

from commands import ROOT
from xos_proofs.claims.claim import Depth, Topic
from xos_proofs.claims.table import CLAIMS
from xos_proofs.statements.verdict import Verdict


def rows():
    page = (ROOT / "docs" / "claims.md").read_text(encoding="utf-8")
    section = page.partition("## The claims")[2].partition("\n## ")[0]
    lines = [line for line in section.splitlines() if line.startswith("| `")]
    cells = [re.split(r"(?<!\\)\|", line)[1:-1] for line in lines]
    return [[cell.strip().replace("\\|", "|") for cell in row] for row in cells]


def test_the_page_has_each_claim_with_its_verdict_and_scope():
    def scope(claim):
        checks = [check for check in claim.checks if check.depth is Depth.DEFAULT]
        return "<br>".join(f"{check.engine}: {check.scope}" for check in checks) or "none"

    assert [(r[0], r[1], r[2], r[4], r[5]) for r in rows()] == [
        (f"`{claim.id}`", claim.place, claim.statement, claim.documented, scope(claim))
        for claim in CLAIMS.values()
    ]


def test_the_code_that_the_page_names_exists():
    sources = (ROOT / "reference").rglob("*.py")
    code = "".join(path.read_text(encoding="utf-8") for path in sources)
    for row in rows():
        assert (row[3] == "argument") == (CLAIMS[row[0].strip("`")].topic is Topic.ARGUMENT)
        for name in re.findall(r"\w+", "" if row[3] == "argument" else row[3]):
            assert re.search(rf"(def|class) {name}\b", code), name


def test_each_erratum_has_its_command():
    page = (ROOT / "docs" / "errata.md").read_text(encoding="utf-8")
    named = {
        word
        for line in re.findall(r"xos-verify claims ([a-z0-9 -]+)", page)
        for word in line.split()
    }
    assert {claim.id for claim in CLAIMS.values() if claim.documented is Verdict.REFUTED} <= named
    assert named <= set(CLAIMS)
