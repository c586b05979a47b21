"""docs/architecture.md shows the layers that import-linter enforces."""

import re
import tomllib

import pytest

from commands import ROOT

PAGE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


@pytest.mark.parametrize("folder", ["reference/xos_auction", "proofs/xos_proofs"])
def test_the_tables_have_the_layers_in_order(folder):
    package = ROOT / folder
    contracts = SETTINGS["tool"]["importlinter"]["contracts"]
    (layers,) = (each["layers"] for each in contracts if each.get("containers") == [package.name])
    present = {path.stem for path in package.iterdir()}
    enforced = [parts for layer in layers if (parts := set(re.findall(r"\w+", layer)) & present)]
    section = PAGE.partition(f"`{folder}/`")[2].partition("\n## ")[0]
    cells = re.findall(r"^\| (`[^|]+)", section, re.M)
    assert [set(re.findall(r"\w+", cell)) for cell in cells] == enforced
