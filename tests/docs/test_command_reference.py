"""docs/commands.md has every command, with exactly its options and JSON keys."""

import json
import re
from importlib import import_module

import pytest
import typer

from commands import ROOT, SCRIPTS, command
from marks import slow_among

PACKAGES = {"xos-auction": "xos_auction", "xos-verify": "xos_proofs"}
PAGE = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"^## (xos-\w+ \w+)\n(.*?)(?=^## )", PAGE, re.S | re.M))
TINY = ROOT / "examples" / "tiny.json"

# Between them, the runs of a command must print every key of its table.
RUNS = {
    "xos-auction run": [[TINY, "--seed", 1], [TINY, "--mechanism", "fixed-price", "--prices", 1]],
    "xos-auction evaluate": [[TINY]],
    "xos-auction conform": [["--save", "failed", "--", SCRIPTS / "python", "-c", "pass"]],
    "xos-verify truthful": [[TINY, "--seed", 6, "--menu", "--jobs", 1]],
    "xos-verify theorem": [["--timeout", 0, "--jobs", 1]],
    "xos-verify replay": [[next((ROOT / "tests").rglob("version_1/greedy.json"))]],
    "xos-verify claims": [
        ["low-bins-step", "--jobs", 1],
        ["--list"],
        [TINY, "greedy", "--seed", 1],
    ],
    "xos-verify contracts": [["--items", 1, "--jobs", 1]],
}
# These map users' names, or hold a document of a format that another page defines.
DESCRIBED_ELSEWHERE = {
    "allocation",
    "payments",
    "best_allocation",
    "coins",
    "counterexample",
    "misreport",
    "rules",
    "verdicts",
}


def listed(name, heading):
    """The words in backticks in the first column of the section's table with this heading."""
    table = re.search(rf"^\| {heading} \|.*?\n(?!\|)", SECTIONS[name], re.S | re.M)
    cells = re.findall(r"^\| ([^|]+)", table[0] if table else "", re.M)
    return set(re.findall(r"`([\w-]+)[^`]*`", " ".join(cells)))


def nested_keys(value):
    if isinstance(value, list):
        return {key for entry in value for key in nested_keys(entry)}
    if isinstance(value, dict):
        inner = [value[key] for key in value.keys() - DESCRIBED_ELSEWHERE]
        return value.keys() | nested_keys(inner)
    return set()


def test_every_command_has_a_section():
    assert set(SECTIONS) == {
        f"{program} {name}"
        for program, package in PACKAGES.items()
        for name in import_module(f"{package}.cli.app")._COMMANDS
    }


@pytest.mark.parametrize("name", SECTIONS)
def test_the_options(name):
    program, verb = name.split()
    app = typer.Typer(add_completion=False)
    app.command()(import_module(f"{PACKAGES[program]}.cli.{verb}").command)
    parameters = typer.main.get_command(app).params
    flags = {flag for parameter in parameters for flag in parameter.opts if flag.startswith("-")}
    assert listed(name, "option") == flags
    assert ("--json" in flags) == (name in RUNS)


@pytest.mark.parametrize("name", slow_among(RUNS, "xos-verify contracts", "xos-verify truthful"))
def test_the_json_keys(name, tmp_path):
    documents = [
        json.loads(command(*name.split(), "--json", *arguments, cwd=tmp_path).stdout)
        for arguments in RUNS[name]
    ]
    assert listed(name, "key") == {key for document in documents for key in document}
    assert nested_keys(documents) - set(re.findall(r"`(\w+)`", SECTIONS[name])) == set()
