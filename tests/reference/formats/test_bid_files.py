"""The files in bid_files/: invented bids, each in a layout in which people really have them."""

import csv
import io
import json
import warnings
from fractions import Fraction

import pytest

import xos_auction as xa
from commands import command
from format_samples import BID_FILES, EXPECTED, read

TEXTS = [name for name in EXPECTED if not name.endswith(".xlsx")]
SHEETS = [name for name in EXPECTED if name.endswith(".csv")]
LISTS = [name for name in EXPECTED if name.endswith(".txt")]


def optimum(instance):
    return xa.run(instance, mechanism="vcg").welfare


def meaning(name, content=None):
    expected = EXPECTED[name]
    layout = expected["layout"] if "without_layout" in expected else None
    return read((BID_FILES / name).read_bytes() if content is None else content, layout)


def text_of(name):
    return (BID_FILES / name).read_text()


@pytest.mark.parametrize("name", EXPECTED)
def test_each_file_is_read_as_it_is_meant(name):
    expected, reading = EXPECTED[name], meaning(name)
    instance = reading.instance
    assert (reading.layout, reading.warnings) == (expected["layout"], ())
    assert (len(instance.bidders), len(instance.items)) == (expected["bidders"], expected["items"])
    assert optimum(instance) == Fraction(expected["optimum"])
    with warnings.catch_warnings(action="error"):
        assert xa.read_instance(BID_FILES / name, layout=expected["layout"]) == instance


@pytest.mark.parametrize("name", [name for name in EXPECTED if "without_layout" in EXPECTED[name]])
def test_two_readings_keep_the_first_releases_with_a_warning_or_are_refused(name):
    expected = EXPECTED[name]
    message = f"{name}: .*two readings: .*--layout {expected['layout']}"
    if expected["without_layout"] == "refused":
        with pytest.raises(xa.InputError, match=message):
            xa.read_instance(BID_FILES / name)
    else:
        with pytest.warns(UserWarning, match=message):
            instance = xa.read_instance(BID_FILES / name)
        assert optimum(instance) == Fraction(expected["without_layout"])


@pytest.mark.parametrize("name", TEXTS)
def test_any_encoding_and_line_end(name):
    text = text_of(name)
    for saved in (text.replace("\n", "\r\n").encode("utf-16"), text.encode("utf-8-sig")):
        assert meaning(name, saved) == meaning(name)


@pytest.mark.parametrize("name", SHEETS)
@pytest.mark.parametrize("delimiter", ",;\t|")
def test_a_sheet_with_any_delimiter_title_and_margin(name, delimiter):
    rows = list(csv.reader(io.StringIO(text_of(name))))
    if delimiter == ";":
        rows = [[cell.replace(".", ",") for cell in row] for row in rows]
    titles = [["Spring sale, final bids"], ["Company", "Hall & Sons"], ["Year", "2024"], []]
    for variant in (rows, titles + rows, [["", *row, ""] for row in [*titles[:1], *rows]]):
        for quoting in (csv.QUOTE_MINIMAL, csv.QUOTE_ALL):
            file = io.StringIO()
            csv.writer(file, delimiter=delimiter, quoting=quoting).writerows(variant)
            assert meaning(name, file.getvalue()).instance == meaning(name).instance


@pytest.mark.parametrize("name", LISTS)
@pytest.mark.parametrize("separator", [" ", "\t", "  ", ",", "; "])
def test_a_list_with_any_separator_and_a_title(name, separator):
    lines = text_of(name).splitlines()
    body = "".join(f"{x if x.startswith('%') else separator.join(x.split())}\n\n" for x in lines)
    reading = meaning(name, f"Spring sale, 4 May\n\n{body}")
    assert reading.instance == meaning(name).instance
    assert reading.left_out == ("1 line above the header, from 'Spring sale, 4 May' on",)


@pytest.mark.thorough
@pytest.mark.parametrize(
    "words",
    [
        ["xos-auction", "run", "--seed", 1],
        ["xos-auction", "evaluate"],
        ["xos-verify", "truthful", "--mechanism", "second-price", "--jobs", 1],
        ["xos-verify", "claims", "--id", "greedy", "--seed", 1],
    ],
    ids=lambda words: words[1],
)
def test_every_command_takes_a_layout_and_says_how_it_read(words):
    file = BID_FILES / "number-column.csv"
    done = command(*words, file, "--layout", "item-columns", "--json")
    line = "3 bidders, 2 items. Layout: item-columns. Left out: the column 'member no'."
    assert done.returncode == 0
    assert line in done.stderr + " ".join(json.loads(done.stdout).get("notes", []))


def test_a_command_warns_on_standard_error():
    done = command("xos-auction", "convert", BID_FILES / "number-column.csv")
    assert json.loads(done.stdout)["items"] == ["member no", "harp", "drum"]
    assert done.stderr.startswith("Warning: ")
    assert "'member no' looks like identifying numbers; --layout item-columns" in done.stderr


def test_an_unknown_layout_is_refused_with_the_choices():
    with pytest.raises(xa.InputError, match="no layout 'csv'; choose from json, json-map"):
        xa.read_instance(BID_FILES / "nested.json", layout="csv")
