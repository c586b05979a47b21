"""The docs' Python blocks run, their console blocks print what they show, and links resolve.

The blocks of a page share a scratch folder with a copy of examples/. A Python block that starts
with `# file: NAME` is saved instead of run. In shown output, a line `...` stands for any lines.
"""

import os
import re
import shutil
import subprocess

import pytest

from commands import ROOT, SCRIPTS
from marks import slow_among

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
WITH_PROOFS = [
    ROOT / f"{name}.md"
    for name in ("README", "docs/proofs", "docs/proving-a-mechanism", "docs/your-mechanism")
]


def matches(shown, printed):
    lines = [line.rstrip() for line in shown.strip("\n").splitlines()]
    pattern = "".join(r"(?:.*\n)*" if x.strip() == "..." else f"{re.escape(x)}\n" for x in lines)
    text = "".join(f"{line.rstrip()}\n" for line in printed.strip("\n").splitlines())
    return re.fullmatch(pattern, text) is not None


def check_console(block):
    environment = {**os.environ, "PATH": f"{SCRIPTS}{os.pathsep}{os.environ['PATH']}"}
    environment.pop("COLUMNS", None)
    for entry in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, shown = re.split(r"(?<!\\)\n", entry, maxsplit=1)
        done = subprocess.run(
            ["bash", "-c", f"exec 2>&1; {command}"],
            stdout=subprocess.PIPE,
            text=True,
            env=environment,
            check=False,
        )
        assert matches(shown, done.stdout), f"$ {command}\n{done.stdout}"


@pytest.mark.parametrize("page", slow_among(PAGES, *WITH_PROOFS), ids=lambda page: page.name)
def test_the_blocks_run_as_shown(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    namespace = {"__name__": "__main__"}
    for language, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "console":
            check_console(block)
        elif saved := re.match(r"# file: (\S+)", block):
            (tmp_path / saved[1]).write_text(block, encoding="utf-8")
        else:
            exec(compile(block, page.name, "exec"), namespace)


def test_wrong_output_is_noticed():
    check_console("$ printf 'a\\nb\\nc\\n'\n...\nc\n")
    with pytest.raises(AssertionError):
        check_console("$ printf 'a\\nb\\nc\\n'\n...\nb\n")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
    ):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
