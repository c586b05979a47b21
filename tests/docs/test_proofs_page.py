"""docs/proofs.md says what is proved, and how large the trusted code is."""

import re

from commands import ROOT
from xos_proofs.statements.all_sizes.settings import SETTINGS

PAGE = (ROOT / "docs" / "proofs.md").read_text(encoding="utf-8")
PACKAGE = ROOT / "proofs" / "xos_proofs"


def test_the_table_has_every_theorem():
    rows = re.findall(r"^\| `([\w-]+)` \|.*\| (yes|no) \|$", PAGE, re.M)
    assert set(rows) == {(s.mechanism, "yes" if s.is_dominant else "no") for s in SETTINGS}


def test_the_trusted_code_has_the_stated_size():
    listed = set()
    for cell, stated in re.findall(r"^\| [^|]+ \| (`[^|]+\.py`) \| ([\d,]+) \|$", PAGE, re.M):
        files = {file for name in re.findall("`(.+?)`", cell) for file in PACKAGE.glob(name)}
        lines = sum(len(file.read_text("utf-8").splitlines()) for file in files)
        assert abs(lines - int(stated.replace(",", ""))) <= lines / 10, f"{cell}: {lines}"
        listed |= files
    assert listed >= {
        *PACKAGE.glob("kernel/**/*.py"),
        *PACKAGE.glob("statements/all_sizes/**/*.py"),
    }
