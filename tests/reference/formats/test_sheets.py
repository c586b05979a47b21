from fractions import Fraction

import pytest

from format_samples import read, refusal
from xos_auction import XOS, Additive, BudgetAdditive, Instance
from xos_auction.formats.layouts import Layout, Reading

CSV = "bidder,north,south,budget\nann,1.5,,\nbob,2,3,4.25\ncat,5,0,\ncat,,6,\n"
MEANING = Instance(
    ["north", "south"],
    {"ann": Additive(["1.5"]), "bob": BudgetAdditive([2, 3], "4.25"), "cat": XOS([[5], {1: 6}])},
)


def each_line(change):
    return "".join(change(line) + "\n" for line in CSV.splitlines())


def amounts(cells, delimiter):
    header = delimiter.join(["bidder", *(f"i{number}" for number in range(len(cells)))])
    row = delimiter.join(["x", *(f'"{cell}"' for cell in cells)])
    return f"{header}\n{row}\n"


def test_the_summary_says_how_each_bidder_was_read():
    assert read(CSV) == Reading(
        MEANING,
        Layout.ITEM_COLUMNS,
        (),
        (
            "Read 1 bidder as XOS (several rows, each a clause): cat.",
            "Read 1 bidder as budget-additive (one row with a budget): bob.",
            "Read 1 bidder as additive (one row, empty budget, so no cap): ann.",
        ),
    )


SAVED = {
    "tabs": CSV.replace(",", "\t"),
    "semicolons": CSV.replace(",", ";"),
    "decimal commas": CSV.replace(",", ";").replace(".", ","),
    "quoted decimal commas": CSV.replace("1.5", '"1,5"').replace("4.25", '"4,25"'),
    "bars": CSV.replace(",", "|"),
    "sep line": "sep=;\n" + CSV.replace(",", ";"),
    "spaces": CSV.replace(",", " , "),
    "spaces and tabs": CSV.replace(",", " \t "),
    "no-break spaces": CSV.replace(",", "\xa0,\xa0"),
    "quotes": each_line(lambda line: ",".join(f'"{cell}"' for cell in line.split(","))),
    "padded quotes": each_line(lambda line: ",".join(f' "{cell}" ' for cell in line.split(","))),
    "letter case": CSV.replace("bidder", "BIDDER").replace("budget", "Budget"),
    "empty rows": "\n,,,\n" + CSV.replace("\n", "\n\n,,,\n , ,\n"),
    "title": 'Bidder,,,\n"Sale; of 3 May, 5" lots\n[draft],2024,,\n' + CSV,
    "title in brackets": "[draft]\ngoods 2024\n" + CSV,
    "empty first column": each_line(lambda line: "," + line),
    "empty last columns": each_line(lambda line: line + ",,"),
    "a comma after each row": CSV.replace("\n", ",\n").replace("budget,", "budget"),
    "trimmed rows": each_line(lambda line: line.rstrip(",")),
    "no last line end": CSV.rstrip(),
    "zeros spelled out": CSV.replace("5,0,", "5,0.00,"),
    "currency": CSV.replace("1.5", "$1.50").replace(",3,", ",3 $,"),
    "budget first": "bidder,budget,north,south\nann,,1.5,\nbob,4.25,2,3\ncat,,5,\ncat,,,6\n",
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_as_people_save_it_is_the_clean_one(way):
    assert read(SAVED[way]).instance == MEANING


def test_rows_of_one_bidder_need_not_be_neighbours_nor_store_an_accent_alike():
    instance = read("bidder,a\nZo\u00e9,1\nbob,2\nZoe\u0301,3\n").instance
    assert instance == Instance(["a"], {"Zo\u00e9": XOS([[1], [3]]), "bob": Additive([2])})


def test_a_budget_of_zero_is_a_budget():
    assert read("bidder,a,budget\nx,1,0\n").instance.bidders == (BudgetAdditive([1], 0),)


def test_quoted_names_keep_delimiters_quotes_and_line_breaks():
    instance = read('bidder,"a,b","c\nd"\n"say ""hi"" , x",1,2\n').instance
    assert (instance.items, instance.names) == (("a,b", "c\nd"), ('say "hi" , x',))


@pytest.mark.parametrize(
    ("delimiter", "cells", "meant"),
    [
        (",", ["1.234"], ["1.234"]),
        (",", ["1,234.5", "2,000"], ["1234.5", 2000]),
        (",", ["1,234,567", "1.234"], [1234567, "1.234"]),
        (";", ["1,234", "2,5"], ["1.234", "2.5"]),
        (";", ["1.234", "2.5"], ["1.234", "2.5"]),
        (";", ["1.234,5", "2.000", "3,000"], ["1234.5", 2000, 3]),
        (";", ["0,125", "1234,567"], ["0.125", "1234.567"]),
        (";", ["1 234,5", "1\u202f000", "1,5E+03"], ["1234.5", 1000, 1500]),
        ("\t", ["1.200E+03"], [1200]),
        (";", ["1'234.50 €"], ["1234.5"]),
        ("\t", ["1.234", "0.5", "7/2", "1e3"], ["1.234", "0.5", "3.5", 1000]),
    ],
)
def test_numbers_are_read_as_the_file_shows_them_to_be_meant(delimiter, cells, meant):
    values = read(amounts(cells, delimiter)).instance.bidders[0].values
    assert list(values.values()) == list(map(Fraction, meant))


@pytest.mark.parametrize(
    ("delimiter", "cells"),
    [
        (",", ["1,234"]),
        (";", ["1,234"]),
        ("\t", ["1,234"]),
        (";", ["1.234"]),
        ("\t", ["1.234"]),
        (",", ["1,234", "2.5"]),
        (",", ["1.234", "2,5"]),
        (";", ["1,234", "1.234"]),
    ],
)
def test_an_ambiguous_number_is_refused_with_two_spellings_that_work(delimiter, cells):
    message = refusal(amounts(cells, delimiter))
    assert message.startswith(f"file: line 2, column 'i0': '{cells[0]}' is ambiguous")
    spellings = message.rpartition("write ")[2].split(" or ")
    for spelling, meant in zip(spellings, (1234, Fraction("1.234")), strict=True):
        assert read(amounts([spelling], delimiter)).instance.bidders[0].values[0] == meant


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (amounts(["1,5", "2.5"], ";"), "'2.5' and '1,5' (line 2, column 'i0') mark decimals"),
        (amounts(["$1", "2€"], ","), "different currencies"),
        *(
            (amounts([cell], ";"), f"line 2, column 'i0': '{cell}' is not an amount")
            for cell in ("5%", "n/a", "-", "$", ".", "1,23,456", "1 2", "1.2.2024", "=1+1", "²")
        ),
        (amounts(["-1,5"], ";"), "is negative"),
        (
            "bidder,a,b\nx,1,234,5\n",
            "line 2: '5' is in column 4, which has no title; is there a stray",
        ),
        ("bidder,a,b\nx,1,234,\ny,1,2\n", "line 2: 4 cells where the header has 3"),
        (",,bidder,a\n0,0,x,1\n", "line 2: '0' is in column 2, which has no title"),
        ("bidder,a,b\nx,1,2\ny,1", "line 3: the last row has 2 of 3 cells"),
        ('bidder,a\nx,1\ny,"12', "line 3: a quote is never closed"),
        ('bidder,a\nx,"1"2\n', "line 2: text follows a closing quote"),
        ("bidder,a\nx;1\n", "line 2: 'x;1' is a single cell"),
        ("bidder,a\nx,1\n,2\n", "line 3: the bidder's name is missing"),
        ("bidder,a,a\nx,1,2\n", "line 1: columns 2 and 3 are both 'a'"),
        ("bidder,a,budget,BUDGET\nx,1,2,3\n", "two budget columns"),
        ("bidder,budget\nx,1\n", "the header names no item"),
        ("bidder,a\n", "no bidder's row follows"),
        ("bidder,a,bugdet\nx,1,2\n", "'bugdet' would be sold as an item"),
        ("bidder,a,Budget (EUR)\nx,1,2\n", "'Budget (EUR)' would be sold as an item"),
        ("bidder,1,2\nx,1,2\nbidder,1,2\n", "line 3: the header is repeated"),
        ("ann,1,2\nbidder,a,b\ncat,3,4\n", "line 1: this looks like a bidder's row"),
        ("bidder,a\nAnn,1\nann,2\n", "line 3: is 'ann' the 'Ann' of line 2?"),
        ("bidder,a,budget\nx,1,\nx,2,5\n", "line 3: 'x' has a budget and several rows"),
        ("bidder,a\nx,1\ny,2\nTotal,3\n", "line 4: 'Total' sums the other rows"),
        ("bidder,a\nTotal SE,1\ny,2\nTOTAL:,3\n", "line 4: 'TOTAL:' sums the other rows"),
        ("bidder,a,b,Total value\nx,1,2,3\n", "'Total value' looks like the prices of bids"),
        ("bidder,a,budget_usd\nx,1,2\n", "'budget_usd' would be sold as an item"),
        ("bidder,a\nAnn,1\nAnn\u200b,2\n", "the 'Ann' of line 2?"),
        ("bidder,a,b,Sum\nx,1,2,3\n", "'Sum' sums the columns"),
        ('Title\n\nbidder,"a\nb"\n\nx,?\n', "line 6, column 'a\\nb'"),
    ],
)
def test_what_could_be_misread_is_refused(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (SAVED["title"], "3 lines above the header"),
        (SAVED["trimmed rows"], "read as empty (line 2, 4, 5)"),
        (SAVED["decimal commas"], "decimal comma, as in '1,5'"),
        (SAVED["a comma after each row"], "longer than the header"),
        (amounts(["1,234.5"], ","), "A comma separates thousands"),
        (CSV + "Source: us,,,\n", "though they value nothing: Source: us."),
        ("bidder,a\nShell,1\nTotal,3\n", "The row 'Total' was read as a bidder."),
        ("bidder,a,sum\nx,1,3\n", "The column 'sum' was read as an item."),
        ("bidder;a;b\nx;1;2\ny;3;4\nSumme;4;6\n", "'Summe' was read as a bidder, though it sums"),
        ("bidder,a,b,合計\nx,1,2,3\ny,3,4,7\n", "'合計' was read as an item, though it sums"),
        ("bidder,a,Max budget\nx,1,3\n", "sells it as an item; budgets go in"),
        ("bidder,a\nx,1\nBudget,3\n", "the row 'Budget' looks like budgets"),
    ],
)
def test_what_was_assumed_is_said(text, note):
    reading = read(text)
    assert note in " ".join([*reading.left_out, *reading.notes, *reading.warnings])


def test_what_only_resembles_a_sum_gets_no_note():
    nearly = "bidder,summer,b,c\nx,1,2,3\nSumitomo,3,4,7\nz,4,6,11\n"
    assert len(read(nearly).notes) == 1


def test_items_may_resemble_the_word_budget():
    assert read("bidder,bucket,gadget,budget hotel\nx,1,2,3\n").instance.names == ("x",)
    assert read("bidder,budgets,budget\nx,1,\n").instance.items == ("budgets",)
