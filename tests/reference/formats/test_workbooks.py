import csv
import io
import zipfile
from datetime import datetime
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

import xos_auction as xa
from format_samples import BID_FILES, EXPECTED, read, refusal
from xos_auction.formats import limits
from xos_auction.formats.sheets import workbook

SAMPLE = (BID_FILES / "workbook.xlsx").read_bytes()
SHEET = "xl/worksheets/sheet1.xml"


def saved(rows, number_format=None, change=lambda book: None):
    book, file = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    if number_format:
        book.active["B2"].number_format = number_format
    change(book)
    book.save(file)
    return file.getvalue()


def edited(change, part=SHEET):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(SAMPLE)) as old,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return file.getvalue()


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.endswith(".csv")])
def test_every_sheet_is_the_same_as_a_workbook(name):
    text, layout = (BID_FILES / name).read_text(), EXPECTED[name]["layout"]
    rows = [
        [float(cell) if cell.replace(".", "").isdigit() else cell or None for cell in row]
        for row in csv.reader(io.StringIO(text))
    ]
    book = saved([["Spring sale"], [], *rows])
    if "without_layout" in EXPECTED[name]:
        assert f"--layout {layout}" in refusal(book)
        assert read(book, layout).instance == read(text, layout).instance
    else:
        assert read(book).instance == read(text).instance


@pytest.mark.parametrize(
    ("stored", "number_format", "shown", "is_rounded"),
    [
        (0.1 + 0.2, None, "0.3", False),
        (1.234, None, "1.234", False),
        (1e21, None, "1e21", False),
        (1234.5, "#,##0.00 [$€-407];[Red]-0", "1234.5", False),
        (12, '_("$"* #,##0.00_)', "12", False),
        (10 / 3, "0.00", "3.33", True),
        (2.675, "0.00", "2.68", True),
        (2.5, '0 "pts.00"', "3", True),
        (12345, "0.0E+00", "12000", True),
        (12345, '#,##0.0,"k"', "12300", True),
        (10 / 3, "# ?/?", "10/3", True),
        (0.3, "# ?/4", "1/4", True),
        ("2,5", "@", "2.5", False),
    ],
)
def test_a_number_is_what_the_sheet_shows(stored, number_format, shown, is_rounded):
    reading = read(saved([["bidder", "a"], ["x", stored]], number_format))
    assert reading.instance.bidders[0].values[0] == Fraction(shown)
    assert ("cell B2 holds" in " ".join(reading.notes)) == is_rounded


def test_the_first_visible_sheet_with_a_header_is_read():
    def add_sheets(book):
        book.create_sheet("Cover", 0).append(["Spring sale"])
        book.create_sheet("Old", 0).append(["bidder", "b"])
        book["Old"].sheet_state = "hidden"

    rows = [["When", "Name", "a"], [datetime(2024, 3, 4, 9, 12), "x", 2]]
    reading = read(saved(rows, change=add_sheets))
    assert reading.instance == xa.Instance(["a"], {"x": xa.Additive([2])})
    assert reading.left_out == ("the column 'When'", "the sheets 'Old', 'Cover'")


def test_a_formula_gives_its_saved_result_and_a_wrong_size_hides_nothing():
    def change(xml):
        return xml.replace(b"<v>45", b"<f>40+5</f><v>45").replace(b"A1:D4", b"A1:B2")

    assert read(edited(change)) == read(SAMPLE)


ENTITIES = b'<!DOCTYPE w [<!ENTITY a "aaaaaaaa"><!ENTITY b "&a;&a;&a;&a;">]><worksheet '


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: saved([["bidder", "a"], ["x", "=1+1"]]), "cell B2: the result of its formula"),
        (lambda: saved([["bidder", "a"], ["x", 0.5]], "0%"), "row 2, column 'a': '50%' is not"),
        (lambda: saved([["bidder", "a", "b"], ["x", 1, "#DIV/0!"]]), "'#DIV/0!' is not an amount"),
        (lambda: saved([["bidder", "a", "b"], ["x", 1, "$2"]], "0 €"), "different currencies"),
        (lambda: saved([["nothing here"]]), "no line is a sheet's header"),
        (lambda: SAMPLE[:-30], "a damaged workbook"),
        (lambda: edited(lambda xml: xml[:-200]), "a damaged workbook"),
        (lambda: edited(lambda xml: xml.replace(b"<worksheet ", ENTITIES)), "a damaged workbook"),
        (lambda: SAMPLE.replace(b"[Content_Types]", b"[Content_Other]"), "no .xlsx workbook"),
    ],
)
def test_a_refusal(make, message):
    assert message in refusal(make())


def test_what_an_archive_unpacks_to_is_limited(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 10_000)
    padded = edited(lambda xml: xml + b" " * 10_000)
    assert "unpacks to more than 10,000 bytes" in refusal(padded, xa.LimitError)
    true_size = zipfile.ZipFile(io.BytesIO(padded)).getinfo(SHEET).file_size.to_bytes(4, "little")
    assert "damaged" in refusal(padded.replace(true_size, (700).to_bytes(4, "little")))
    assert read(SAMPLE).instance.names == ("Rosa", "Stig", "Tariq")


def test_far_rows_and_columns_count_against_the_limits(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ENTRIES", 1000)
    monkeypatch.setattr(limits, "MAX_CELLS", 1000)
    far_row = edited(lambda xml: xml.replace(b'<row r="4">', b'<row r="999999999999">'))
    assert "more than 1,000 entries" in refusal(far_row, xa.LimitError)
    far_column = edited(lambda xml: xml.replace(b'r="D4"', b'r="XFD4"'))
    assert "more than 1,000 cells" in refusal(far_column, xa.LimitError)


@pytest.mark.slow
@settings(max_examples=300)
@given(
    st.sampled_from([SHEET, "xl/sharedStrings.xml", "xl/styles.xml", "xl/workbook.xml"]),
    st.integers(100, 660),
    st.integers(0, 3),
    st.sampled_from(
        [b"", b"<", b'"', b"9", b"-", b"e999", b"A", b"\n", b"&#0;", b"&#13;", b",", b"\xff"]
    ),
)
def test_damaged_parts_give_a_market_or_a_refusal(part, start, length, piece):
    try:
        instance = read(edited(lambda x: x[:start] + piece + x[start + length :], part)).instance
    except xa.InputError as error:
        assert str(error).isprintable()
    else:
        assert xa.run(instance, seed=1).welfare >= 0
