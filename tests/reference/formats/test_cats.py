import pytest

from format_samples import read, refusal
from xos_auction import XOR, Instance
from xos_auction.formats.layouts import Layout, Reading

CATS = "% a comment\ngoods 3\nbids 4\ndummy 2\n\n0 1.5 0 1 4 #\n1 2 2 #\n2 3e1 1 3 #\n3 4 2 4 #\n"
MEANING = Instance(
    ["0", "1", "2"],
    {"0": XOR([([0, 1], "1.5"), ([2], 4)]), "1": XOR([([2], 2)]), "2": XOR([([1], 30)])},
)


@pytest.mark.parametrize(
    "text",
    [
        CATS,
        CATS.replace(" ", "\t"),
        CATS.upper(),
        CATS.replace("#", "#  % a remark, with a # in it"),
        CATS.replace("\n", " \n\n  "),
        CATS.rstrip(),
        CATS.replace("\n", " ").removeprefix("% a comment"),
        CATS.replace(" 0 1 ", " 0\n1 "),
        CATS.replace("goods 3\nbids 4\ndummy 2", "3 4"),
        CATS.replace("goods 3\nbids 4", "bids 4\ngoods 3"),
        pytest.param(CATS.replace(" 4 #", " -1#").replace(" 3 #", " -2#"), id="SATS"),
    ],
)
def test_bids_that_share_a_dummy_are_one_bidder(text):
    assert read(text) == Reading(MEANING, Layout.CATS)


def test_a_title_and_undeclared_dummies_are_reported():
    reading = read("Bids of March 2024\n" + CATS.replace("dummy 2", "dummy 1"))
    assert reading.instance == MEANING
    assert reading.left_out == ("1 line above the header, from 'Bids of March 2024' on",)
    assert reading.notes == ("Read as dummy goods, though the header declares fewer: 4.",)


@pytest.mark.parametrize("title", ["Bids, final\n", "Name,price\nspring,1\n", "3 4\nbidders 3\n"])
def test_a_title_may_resemble_another_layout(title):
    assert read(title + CATS).instance == MEANING


def test_an_empty_bid_of_zero_stays_as_the_first_release_read_it():
    assert read("goods 1\nbids 1\n0 0 #").instance.bidders == (XOR([([], 0)]),)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 3e1 1 3", "2 3e1 1 3 -1", "line 8: the bid has several dummy goods, [-1, 3]"),
        ("1.5", "1,5", "line 6: '1,5' is not an amount"),
        ("1.5", "-1.5", "line 6: the amount '-1.5' is negative"),
        ("1 2 2 #", "1 2 2.0 #", "line 7: '2.0' is not a good number"),
        ("1 2 2 #", "0 2 2 #", "line 7: bid 0 is also on line 6"),
        ("1 2 2 #", "1 #", "line 7: a bid is its number"),
        ("0 1 4 #", "0 1 4", "line 6: no # ends it"),
        ("1 2 2 #", "1 2 2", "line 7, which no # ends: '3e1' is not a good number"),
        ("1 2 2 #", "1 2 B #", "line 7: 'B': the goods have both letters and numbers"),
        ("1 2 2 #", "1 2 D #", "line 7: 'D' is past the 3 goods"),
        ("bids 4", "bids 3", "says 'bids 3' but 4 follow"),
        ("bids 4", "bid 4", "line 3: 'bid' is not goods, bids or dummy; did you mean 'bids'?"),
        ("bids 4", "goods 4", "line 3: 'goods' is repeated"),
        ("goods 3", "godos 3", "a line like 'goods 5' must come before the bids"),
        ("goods 3", "goods 0", "line 2: goods: there must be at least one"),
        ("goods 3", "goods three", "line 2: 'goods' must be followed by one whole number"),
    ],
)
def test_a_refusal_names_the_line(old, new, message):
    assert message in refusal(CATS.replace(old, new))


def test_a_file_cut_anywhere_among_its_bids_is_refused():
    for length in range(CATS.index("dummy 2") + 7, len(CATS.rstrip())):
        assert "cut off" in refusal(CATS[:length])
