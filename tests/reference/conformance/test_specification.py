"""The tables and the worked example of docs/specification.md, recomputed."""

import json
import re
import shutil
from hashlib import sha256

import pytest

import naive_port
from commands import ROOT, command
from xos_auction import run
from xos_auction.conformance.protocol import answer, from_line, to_line
from xos_auction.conformance.published import vector_set
from xos_auction.core.seeds import draw
from xos_auction.core.shape import shape_of
from xos_auction.formats.json.instance import instance_from_document

PAGE = (ROOT / "docs" / "specification.md").read_text(encoding="utf-8")
INSTANCE, RESULT = (
    from_line(block.encode(), "page") for block in re.findall(r"```json\n(.*?)```", PAGE, re.S)
)
REQUEST = {"instance": INSTANCE, "seed": RESULT["seed"]}


def table(first_heading):
    text = re.search(rf"^\| {first_heading} \|.*?\n\n", PAGE, re.S | re.M)[0]
    lines = [line for line in text.splitlines() if line.startswith("| ")]
    return [[cell.strip(" `") for cell in line.split("|")[1:-1]] for line in lines]


def test_the_result():
    assert answer(REQUEST) == RESULT
    assert naive_port.respond(to_line(REQUEST)) | {"seed": RESULT["seed"]} == RESULT


def test_the_digests_are_exactly_those_behind_the_seed(monkeypatch):
    hashed = []
    monkeypatch.setattr(naive_port, "sha256", lambda text: hashed.append(text) or sha256(text))
    naive_port.respond(to_line(REQUEST))
    rows = table("Text")[1:]
    assert [row[0].encode() for row in rows] == hashed
    for text, digest, bound, drawn, _ in rows:
        assert sha256(text.encode()).hexdigest() == digest
        label = text.partition("/")[2].removesuffix("/0")
        assert int(digest, 16) % int(bound) == int(drawn) == draw(RESULT["seed"], label, int(bound))


def test_the_steps():
    instance = instance_from_document(INSTANCE)
    trace = run(instance, seed=RESULT["seed"]).trace
    assert f"W = {trace.greedy_welfare},\nA = {trace.scale} " in PAGE
    rows = table("Chunk")[1:]
    for row, chunk in zip(rows, trace.chunks, strict=True):
        bundles = [chunk.sales.bundles[number] for number in RESULT["coins"]["order"]]
        bought = [", ".join(instance.items[j] for j in bundle) or "nothing" for bundle in bundles]
        assert row[:-1] == [str(chunk.number), str(chunk.price), *bought, str(chunk.new_price)]
    assert rows[-1][-1] == ", ".join(map(str, trace.final_prices))


def test_the_table_of_shapes():
    for sizes, log, chunks, width in list(zip(*table("m"), strict=True))[1:]:
        lowest, highest = map(int, sizes.split("–"))
        assert highest == 2 ** int(log)
        for m in (lowest, highest):
            assert (shape_of(m).chunks, shape_of(m).width) == (int(chunks), int(width))


def test_each_rule_points_to_a_section():
    sections = {int(number) for number in re.findall(r"^## (\d+)\. ", PAGE, re.M)}
    assert {rule.section for rule in vector_set().rules.values()} <= sections


@pytest.mark.skipif(not shutil.which("node"), reason="node is not installed")
def test_the_javascript_port_conforms():
    options = ["--json", "--random", 100, "--seed", 1, "--timeout", 60]
    done = command("xos-auction", "conform", *options, "--", "node", ROOT / "examples" / "port.mjs")
    assert json.loads(done.stdout)["passed"] == len(vector_set().vectors) + 100
    assert done.returncode == 0
