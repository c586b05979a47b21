"""Each layout as different people write it. In the sheets here, / ends a line."""

import csv
import json

import pytest

from format_samples import read, refusal
from xos_auction import XOR, Additive, BudgetAdditive, Instance


def lines(text):
    return text if text.startswith(("{", "[")) else text.replace(" / ", "\n") + "\n"


def by_name(instance):
    """What each bidder states, whatever the order of the items."""

    def stated(bidder):
        if isinstance(bidder, XOR):
            return {"+".join(sorted(instance.items[i] for i in s)): v for s, v in bidder.bids}
        return [
            (instance.items[item], value) for item, value in sorted(bidder.values.items()) if value
        ]

    return dict(zip(instance.names, map(stated, instance.bidders), strict=True))


def check_sure(text, layout):
    reading = read(lines(text))
    assert (reading.layout, reading.warnings) == (layout, ())
    return reading


VALUES = Instance(["harp", "drum"], {"ann": Additive([30, 12]), "bob": Additive({1: 18})})


@pytest.mark.parametrize(
    ("text", "left_out"),
    [
        *(
            (f"{title},harp,drum / ann,30,12 / bob,,18", "")
            for title in (
                "",
                '""',
                "Unnamed: 0",
                "Name",
                "Bidder ID",
                "bidderName",
                "Buyer",
                "Agent",
                "Bieter",
                "Collector",
                "What is your name?",
                "bidder\\item",
            )
        ),
        ("harp,drum,bidder / 30,12,ann / 0,18,bob", ""),
        ("harp,Player,drum / 30,ann,12 / ,bob,18", ""),
        ("harp,drum,Collector / 30,12,ann / 0,18,bob", ""),
        ("When,Collector,harp,drum / 9:12,ann,30,12 / 9:12,bob,,18", "the column 'When'"),
        (",bidder,harp,drum / 0,ann,30,12 / 1,bob,0,18", "the column without a title"),
        (",Collector,harp,drum / 0,ann,30,12 / 1,bob,0,18", "the column without a title"),
        ("ID,Name,harp,drum / 7,ann,30,12 / 9,bob,,18", "the column 'ID'"),
        ("bidder,member no,harp,drum / ann,M-17,30,12 / bob,M-4,,18", "the column 'member no'"),
        ("bidder,harp,drum,Comments / ann,30,12,5 / bob,,18,by phone", "the column 'Comments'"),
        ("bidder,harp,drum,pickup / ann,30,12,at 5 on Friday / bob,,18,", "the column 'pickup'"),
        ("bidder,harp,paid,drum / ann,30,yes,12 / bob,,no,18", "the column 'paid'"),
        ("bidder,when,harp,drum / ann,4.3.2024,30,12 / bob,5.3.2024,,18", "the column 'when'"),
        ("Name,harp,drum,Notes / ann,30,12, / bob,,18,", "the column 'Notes'"),
        ("Timestamp,Name,harp,drum / 1709543520,ann,30,12 / 1709574000,bob,,18", "'Timestamp'"),
        (
            "Timestamp,Email Address,Your name,harp,drum / 3/4/2024 9:12:00,a@x.org,ann,30,12 / "
            "3/4/2024 17:40:09,b@x.org,bob,,18",
            "the columns 'Timestamp', 'Email Address'",
        ),
    ],
)
def test_item_columns(text, left_out):
    reading = check_sure(text, "item-columns")
    assert reading.instance == VALUES
    assert left_out in "".join(reading.left_out) and bool(left_out) == bool(reading.left_out)


@pytest.mark.parametrize(
    "titles",
    [
        "1,2,3,4,5,6,7,8,9,10,11,12",
        "C,C++,A+",
        "lot 1,lot 2,lot 12",
        "prime time,late",
        "bid",
        "DE,ES,FR",
        '"(0,0)","(0,1)"',
        '"Smith, J",R&D',
        "player,team,lot,set",
    ],
)
def test_titles_that_only_resemble_something_else_are_items(titles):
    count = len(next(csv.reader([titles])))
    reading = check_sure(f"bidder,{titles} / ann{',4' * count} / Min{',7' * count}", "item-columns")
    assert len(reading.instance.items) == count


BIDS = {"ann": {"A+B": 23, "A": 9}, "bob": {"B+C": 26}}


@pytest.mark.parametrize(
    ("layout", "text"),
    [
        ("bid-rows", "bidder,A,B,C,Price (EUR) / ann,1,1,0,23 / ann,1,0,0,9 / bob,0,1,1,26"),
        ("bid-rows", "value,A,B,C,agent / 23,1.0,1.0,0.0,ann / 9,1.0,,,ann / 26,,1.0,1.0,bob"),
        ("bid-rows", "Name;Bid;A;B;C / ann;23,00;x;x; / bob;26,00;;X;x / ann;9,00;x;;"),
        (
            "bid-rows",
            "bidder,bid,A,B,C / ann,23,TRUE,TRUE,FALSE / ann,9,TRUE,FALSE, / bob,26,,TRUE,TRUE",
        ),
        (
            "bid-rows",
            "bid no,bidder,offer,A,B,C,paid,notes / 1,ann,23,1,1,0,yes, / "
            "2,ann,9,1,0,0,no,late / 3,bob,26,0,1,1,no,",
        ),
        ("bundle-columns", "bidder,A,A + B,B+C / ann,9,23, / bob,0,,26"),
        ("bundle-columns", 'bidder,{},{A},"{A,B}","{B, C}" / ann,0,9,23, / bob,0,,,26'),
        ("bundle-columns", "Name,A,B,C,Items A and B,b+c / ann,9,,,23, / bob,,,,,26"),
        ("bundle-columns", ",A,B,C,A&B,B and C / ann,9,,,23, / bob,,,,,26"),
        ("bundle-columns", "bidder,A,A+B,B+C,note / ann,9,,,call me / ann,,23,, / bob,,,26,"),
        ("bundle-columns", '{"ann": {"A+B": 23, "A": 9}, "bob": {"B+C": 26}}'),
        *(
            ("bundle-cells", f'bidder,{title},price / ann,"{ab}",23 / ann,"{a}",9 / bob,"{bc}",26')
            for title, ab, a, bc in [
                ("bundle", "A B", "A", "B C"),
                ("items", "A;B", "A", "B|C"),
                ("Package", "['A', 'B']", "['A']", "['B', 'C']"),
                ("bundle", "('A', 'B')", "('A',)", "frozenset({'B', 'C'})"),
                ("bundle", "{A B}", "[A]", "B & C"),
                ("lots", "A and B", "A", "C, B"),
                ("item", "A+B", "A", "B+C"),
                ("bundle", "A/B", "A", "B/C"),
                ("wish", "{A,B}", "{A}", "{B,C}"),
            ]
        ),
        ("bundle-cells", "Bid Value,Bundle,Bidder / 23,A+B,ann / 9,A,ann / 26,B+C,bob"),
        (
            "sats-json",
            json.dumps(
                [
                    {
                        "bidder": "ann",
                        "bids": [
                            {"licenses": ["A", "B"], "value": 23},
                            {"licenses": ["A"], "value": "9.0000"},
                        ],
                    },
                    {"bidder": "bob", "bids": [{"licenses": ["B", "C"], "value": 26}]},
                ]
            ),
        ),
    ],
)
def test_bids_on_bundles(layout, text):
    assert by_name(check_sure(text, layout).instance) == BIDS


@pytest.mark.parametrize(
    ("cells", "items"),
    [
        (["north field+south field", "north field"], ["north field", "south field"]),
        (["Lot 1, Lot 2", "Lot 3"], ["Lot 1", "Lot 2", "Lot 3"]),
        (["piano sofa", "sofa clock", "piano"], ["piano", "sofa", "clock"]),
        (["Lot 1 Lot 2", "Lot 2", "Lot 3"], ["Lot 1", "Lot 2", "Lot 3"]),
        (["AM/FM+TV", "A/C"], ["AM/FM", "TV", "A/C"]),
        (["A-1", "A-2", "B-1"], ["A-1", "A-2", "B-1"]),
        (["1 2", "12", "1", "2"], ["1", "2", "12"]),
        (["0,1", "2", "1,2"], ["0", "1", "2"]),
        (["110", "001"], ["1", "2", "3"]),
        (["(0, 1)", "(1, 1)"], ["2", "1"]),
    ],
)
def test_the_other_cells_show_where_a_name_ends(cells, items):
    text = "bidder,bundle,value" + "".join(f' / ann,"{cell}",5' for cell in cells)
    assert list(check_sure(text, "bundle-cells").instance.items) == items


@pytest.mark.parametrize(
    "text",
    [
        "bidder,item,value / ann,harp,30 / ann,drum,12 / bob,drum,18",
        "Item;Buyer;Max bid (€) / harp;ann;30,00 / drum;bob;18 / drum;ann;12",
        ",bidder_id,item_id,valuation / 0,ann,harp,30 / 1,ann,drum,12 / 2,bob,drum,18",
        " ,Keyword,Bid Value,Budget / ann,harp,30, / ann,drum,12, / bob,drum,18,",
        "bidder,instrument,price / ann,harp,30 / ann,drum,12 / bob,drum,18",
        "bidder,lot,points / ann,harp,30 / ann,drum,12 / bob,drum,18",
        "bidder,item,qty,bid,time / ann,harp,1,30,9:12 / ann,drum,1,12,9:13 / bob,drum,1,18,9:20",
    ],
)
def test_long_tables(text):
    assert check_sure(text, "long-table").instance == VALUES


def test_a_long_tables_budget_may_be_repeated_and_its_numbers_start_at_zero():
    text = "bidder,item,value,Budget (EUR) / 0,0,5,6 / 0,1,4,6 / 1,0,3, / 2,1,2,0"
    bidders = [BudgetAdditive([5, 4], 6), Additive([3]), BudgetAdditive({1: 2}, 0)]
    meant = Instance(["0", "1"], dict(zip("012", bidders, strict=True)))
    assert check_sure(text, "long-table").instance == meant


def test_a_map_may_leave_items_out_and_hold_budgets():
    plain = '{"ann": {"harp": "30", "drum": 12.0}, "bob": {"harp": null, "drum": 18}}'
    assert check_sure(plain, "json-map").instance == VALUES
    capped = check_sure('{"ann": {"harp": 1.234, "budget": "1/2"}}', "json-map").instance
    assert capped == Instance(["harp"], {"ann": BudgetAdditive(["1.234"], "1/2")})


@pytest.mark.parametrize(
    ("layout", "text", "meant"),
    [
        ("price-list", "3 2 / 7 1 3 / 4.5 2", {"1": {"1+3": 7}, "2": {"2": 4.5}}),
        ("price-list", "# in01 / 3 2 / 7 0 2 / # cheap / 4 1", {"0": {"0+2": 7}, "1": {"1": 4}}),
        ("cats", "2 2 1 / 0 7 0 2 # / 1 4 1 2 #", {"0": {"0": 7, "1": 4}}),
        ("cats", "2 2 # 0 7 0 # 1 4 1 #", {"0": {"0": 7}, "1": {"1": 4}}),
        ("cats", "goods 1 / bids 2 / 0 7 0 1 2 3 # / 1 4 2 #", {"0": {"0+1+2": 7}, "1": {"2": 4}}),
        (
            "cats-bidders",
            "bidders 2 / goods 2 / 5 7 0 # / 1 4 1 # / 5 8 0 1 #",
            {"5": {"0": 7, "0+1": 8}, "1": {"1": 4}},
        ),
        (
            "sats",
            "goods 53 / bids 2 / 0 7 Z BA -1# / 1 4 AZ -2#",
            {"0": {"BA+Z": 7}, "1": {"AZ": 4}},
        ),
        ("sats-json", '[{"licenses": [10, 2], "value": "7"}]', {"0": {"10+2": 7}}),
        ("bid-rows", "bidder,bid,player,time / a,7,1,1", {"a": {"player+time": 7}}),
        ("bid-rows", "bidder,payment,phone,floor / a,7,1,1", {"a": {"floor+phone": 7}}),
        ("bundle-columns", "bidder,Lot 1,Lot 2,Lot 1+2 / a,,,7", {"a": {"Lot 1+Lot 2": 7}}),
        ("bundle-columns", "bidder,phone,phone+pen / a,4,7", {"a": {"phone": 4, "pen+phone": 7}}),
        ("bundle-columns", "{A};{A,B};name\n;7;a\n", {"a": {"A+B": 7}}),
        (
            "item-columns",
            "email,Team,harp / us@x.org,1,7 / us@x.org,2,4",
            {"1": [("harp", 7)], "2": [("harp", 4)]},
        ),
        ("item-columns", ",player,ball / a,7,2", {"a": [("player", 7), ("ball", 2)]}),
        (
            "long-table",
            "bidder,item,bid / a,1E+00,7 / a,2E+00,1",
            {"a": [("1E+00", 7), ("2E+00", 1)]},
        ),
        ("price-list", "Name, test / 3 1 / 7.5 2", {"1": {"2": 7.5}}),
        ("bid-rows", "price,A,B / 7,1,1 / 4,0,1", {"0": {"A+B": 7}, "1": {"B": 4}}),
    ],
)
def test_lists_of_bids(layout, text, meant):
    assert by_name(check_sure(text, layout).instance) == meant


@pytest.mark.parametrize(
    "text",
    [
        "bidder,A,B,bid / 0,0,0,5 / 0,1,0,9",
        "bidder,bundle,value / 0,{},5 / 0,A,9",
        "bidder,bundle,value / 0,,5 / 0,A,9",
        "bidder,{},A,A+B / 0,5,9,",
        "goods 1 / bids 2 / dummy 1 / 0 5 1 # / 1 9 0 1 #",
        "goods 1 / bidders 1 / 0 5 # / 0 9 0 #",
        "1 2 / 5 / 9 1",
        '[{"licenses": [], "value": "5"}, {"licenses": [0], "value": "9"}]',
    ],
)
def test_a_bid_on_the_empty_bundle_is_dropped_and_named(text):
    reading = read(lines(text))
    assert [bid.value for bidder in reading.instance.bidders for bid in bidder.bids] == [9]
    assert reading.left_out[-1].startswith("1 bid on the empty bundle (")


# The first release read these. With 'name' for 'bidder' it did not, so they are then refused.
TWO_READINGS = [
    *(
        (
            f"bidder,harp,{title},drum / ann,30,2,12 / bob,,3,18",
            "item-columns",
            f"'{title}'",
            by_name(VALUES),
        )
        for title in (
            "ID",
            "Student number",
            "memberid",
            "Matrikelnummer",
            "max items",
            "reserve_harp",
            "phone",
            "weight",
            "Qty",
            "Reserve price",
            "time",
            "Bid",
            "max spend",
            "participant",
        )
    ),
    *(
        (
            f"bidder,harp,drum / {name},2,3 / ann,30,12 / bob,,18",
            "item-columns",
            f"'{name}'",
            by_name(VALUES),
        )
        for name in (
            *("reserve", "Reserve price (€)", "Minimum bid", "Start price", "seller"),
            *("supply", "Quantity", "weights", "Average"),
        )
    ),
    (
        "bidder,xq,harp / a,4471,3 / b,5123,4 / c,3908,5",
        "item-columns",
        "identifying numbers",
        {"a": [("harp", 3)], "b": [("harp", 4)], "c": [("harp", 5)]},
    ),
    (
        "bidder,harp,xq,drum / a,3,4471, / b,4,5123, / c,,3908,5",
        "item-columns",
        "identifying numbers",
        {"a": [("harp", 3)], "b": [("harp", 4)], "c": [("drum", 5)]},
    ),
    ("bidder,v_A,v_B,Package / ann,,,5", "bundle-columns", "'Package'", {"ann": {"v_A+v_B": 5}}),
    ("bidder,a,b,Value of AB / ann,,,5", "bundle-columns", "'a+b'", {"ann": {"a+b": 5}}),
    ("bidder,A,B,C,cost / ann,1,1,0,23 / ann,1,0,0,9 / bob,0,1,1,26", "bid-rows", "'cost'", BIDS),
    (
        "bidder,room,score / ann,1,5 / ann,2,4 / bob,1,3",
        "long-table",
        "'room'",
        {"ann": [("1", 5), ("2", 4)], "bob": [("1", 3)]},
    ),
    (
        "bidder,item,score / ann,1,5 / bob,1,3",
        "long-table",
        "'score'",
        {"ann": [("1", 5)], "bob": [("1", 3)]},
    ),
    ("bidder,A,AB,BC / ann,9,23, / bob,,,26", "bundle-columns", "'AB'", BIDS),
    ("bidder,v(A),v(AB),v(BC) / ann,9,23, / bob,,,26", "bundle-columns", "'AB'", BIDS),
    ("bidder,A,B,C,A B,B/C / ann,9,,,23, / bob,,,,,26", "bundle-columns", "'A B'", BIDS),
    ("bidder,1,2,12 / ann,1,2,5", "bundle-columns", "'12'", {"ann": {"1": 1, "2": 2, "1+2": 5}}),
    ("bidder,TV,PC,PCTV / ann,,,5", "bundle-columns", "'PC+TV'", {"ann": {"PC+TV": 5}}),
    ("bidder,A,B,Both / ann,,,5", "bundle-columns", "'Both'", {"ann": {"A+B": 5}}),
    ("bidder,bed+bath,car / ann,5,", "bundle-columns", "'bed+bath'", {"ann": {"bath+bed": 5}}),
    ("bidder,A,B,C,EUR / ann,1,1,0,23 / ann,1,0,0,9 / bob,0,1,1,26", "bid-rows", "'EUR'", BIDS),
    ("bidder,bid,A,B,weight / ann,5,1,1,2", "bid-rows", "weights", {"ann": {"A+B": 5}}),
    ("bidder,item,value,quantity / ann,1,5,2", "long-table", "quantities", {"ann": [("1", 5)]}),
    (
        "bidder,item,points / ann,1,5 / ann,2,4",
        "long-table",
        "'points'",
        {"ann": [("1", 5), ("2", 4)]},
    ),
]


@pytest.mark.parametrize(("text", "layout", "cause", "meant"), TWO_READINGS)
def test_two_readings(text, layout, cause, meant):
    kept, confirmed = read(lines(text)), read(lines(text), "all-columns")
    assert (kept.instance, confirmed.warnings) == (confirmed.instance, ())
    assert kept.instance.items == tuple(text.split(" / ")[0].split(",")[1:])
    for message in (kept.warnings[0], refusal(lines(text).replace("bidder", "name"))):
        assert cause in message and f"--layout {layout}" in message
    assert by_name(read(lines(text), layout).instance) == meant


def test_what_the_first_release_read_is_not_refused_for_resembling_another_layout():
    reading = read("bidder,bid,A,B\nann,,1,1\n")
    assert reading.instance.items == ("bid", "A", "B")
    assert "--layout bid-rows, which refuses it (line 2: the bid has no" in reading.warnings[0]


@pytest.mark.parametrize(
    ("text", "layout", "items"),
    [
        ("bidder,bundle,value / ann,A,1 / ann,B,1 / ann,AB,3", "bundle-cells", 2),
        ("bidder,bundle,value / ann,piano sofa,1 / bob,sofa clock,2", "bundle-cells", 3),
        ("bidder,item,value / ann,A,1 / ann,B,1 / ann,AB,3", "bundle-cells", 2),
        ("bidder,item,value / ann,A,1 / ann,B,1 / ann,AB,3", "long-table", 3),
        ("bidder,items,value / ann,A,1 / ann,B,1", "long-table", 2),
        ("bidder,item,value,reserve / ann,A,5,2", "long-table", 1),
        ("bidder,item,value / reserve,A,2 / ann,B,5", "long-table", 1),
        ("bidder,bundle,value,budget / ann,A+B,5,4", "bundle-cells", 2),
        ("bidder,painting,points / ann,Dawn,5 / ann,Dusk,4", "long-table", 2),
        ("bidder,description,price / ann,a harp,5 / ann,a drum,4", "item-columns", 1),
        ("bidder,A,B,AB,notes / ann,1,2,5,late", "bundle-columns", 2),
        ("First name,Last name,harp / Ann,Lee,1 / Ann,Roy,2", "item-columns", 1),
        ('{"ann": {"A": 1, "B": 2, "AB": 5}}', "bundle-columns", 2),
        ('{"ann": {"id": 4471, "A": 1}}', "item-columns", 1),
        ("bidder,bundle,value / ann,AB,1 / bob,BD,3", "bundle-cells", 3),
        ("bidder,bundle,value / ann,north-south,1 / bob,south-east,3", "bundle-cells", 3),
        ("bidder,bundle,value / ann,A,1 / ann,B,1 / ann,all,3", "bundle-cells", 2),
        ("bidder,bundle,value / ann,Lot 1+2,1 / bob,Lot 2+3,3", "bundle-cells", 3),
        ("bidder,item1,item2,value / ann,A,B,3 / bob,B,,4", "long-table", 2),
        ("bundle,price,entrant / A+B,3,ann / A,2,ann / B,1,bob", "bundle-cells", 2),
        ("City,Collector,harp,drum / Oslo,ann,1,3 / Oslo,bob,2,4", "item-columns", 2),
        ("Team,Company,harp / 1,Acme,3 / 2,Acme,4", "item-columns", 1),
        ("phone,laptop,Name / 300,500,ann", "all-columns", 2),
        (",Bidder 1,Bidder 2 / harp,30,40", "item-columns", 2),
        (",ann,bob / A,1,2 / B,3,4 / AB,5,9", "item-columns", 2),
        ("Name,ann,bob / Lot 1,1,2 / Lot 2,3,4", "item-columns", 2),
        ("40 3 / 101 26 1 2 / 102 31 2 3 / 103 9 1", "bidder-price-list", 40),
        ("4 2 / 7 26 1 2 / 7 14 4 / 30 9 1", "bidder-price-list", 4),
        ("4 2 / 7 2.5 1 2 / 30 9 1", "bidder-price-list", 4),
        ("3 2 / 1 2 3 / 2 1 2", "price-list", 3),
        ("3 2 / 1 2 3 / 2 1 2", "bidder-price-list", 3),
        ("goods 2 / bids 2 / 0 7 A# / 1 4 B#", "sats", 2),
    ],
)
def test_other_files_with_two_readings_are_refused_until_a_layout_is_named(text, layout, items):
    message = refusal(lines(text))
    assert "two readings" in message and f"--layout {layout}" in message
    assert len(read(lines(text), layout).instance.items) == items


@pytest.mark.parametrize(
    ("text", "layout", "message"),
    [
        ("bidder,item,value / ann,a,1 / ann,a,2", None, "line 3: 'ann' values 'a' on line 2 too"),
        ("bidder,item,value / ann,Harp,1 / bob,harp,2", None, "is 'harp' the 'Harp' of line 2?"),
        ("bidder,item,value / ann,a,1 / bob,,2", None, "line 3: the item is missing"),
        ("bidder,item,value / ann,a,1 / bob,b,two", None, "line 3, column 'value': 'two' is not"),
        ("bidder,item,value / ann,a,1 / bob,b,2 / Total,,3", None, "'Total' sums the other rows"),
        (
            "bidder,item,bid,budget / ann,a,1,5 / ann,b,2,6",
            None,
            "line 3: 'ann' has another budget",
        ),
        ("bidder,item,value / ann,1,1 / bob,#N/A,2", None, "line 3: '#N/A' names no item"),
        ("bidder,bid,A,B / ann,5,1,1 / bob,4,1,0 / Total,9,2,1", None, "line 4: 'Total' sums"),
        ("A,B / 5,2 / 3,4 / 2,1", None, "no column names the bidders"),
        ("bidder,bundle,value / ann,A+B,", None, "line 2: the bid has no price"),
        ("bidder,bundle,value / ann,A+A,3", None, "line 2: 'A+A' names an item twice"),
        ("bidder,bundle,value / ann,A or B,3", None, "line 2: 'A or B' looks like a choice"),
        ("bidder,bundle,value / ann,2,1 / bob,1-3,3", None, "line 3: '1-3' may be a range"),
        ("bidder,bundle,value / ann,A,1 / bob,2xA,3", None, "line 3: '2xA' looks like several"),
        ("3 2 / 10 1 0 1 / 12 0 1 1", None, "line 2: an item stands twice"),
        ("bidder,bundle,value / ann,A,B,3", None, "line 2: '3' is in column 4, which has no title"),
        ("bidder,bid,A,B / ann,5,2,1", "bid-rows", "line 2, column 'A': '2' is neither 0 nor 1"),
        ("bidder,A,A+B,Total / ann,1,3,4", None, "'Total' sums the columns"),
        ("item,ann,bob / harp,30,25", None, "if the bidders are the columns, swap"),
        ("name,harp,drum / ann,30,n/a / bob,25,n/a", None, "column 'drum': 'n/a' is not an amount"),
        ("name,harp,drum / ann,30,12 EUR / bob,25,9 EUR", None, "'12 EUR' is not an amount"),
        ("name,harp,drum / ann,30,ten / bob,25,9", None, "'ten' is not an amount"),
        ("bidder,a / ann,1", "cats", "a line like 'goods 5' must come"),
        ("goods 1 / bids 1 / 0 1 0 #", "long-table", "no line is a sheet's header"),
        ("3 3 / 7.5 1 / 4 2", None, "says 'bids 3' but 2 follow; is the file cut off?"),
        ("3 2 / 7.5 0 / 4 3", None, "line 3: there is no item 3; they are 0 to 2"),
        ("goods 2 / bidders 2 / 0 7 0 #", None, "says 'bidders 2' but 1 follow"),
        ("goods 2 / bidders 1 / 0 7 2 #", None, "line 3: there is no good 2"),
        ("goods 2 / bidders 1 / 0 7 0 / 0 1 1 #", None, "line 3: no # ends it"),
        ('{"ann": {"a": true}}', None, "bidder 'ann': 'a': true is not an amount"),
        ('{"ann": {"a": 1}, "bob": 2}', None, "bidder 'bob': expected an object"),
        ('[{"bidder": 0, "bids": []}, {"bidder": 0, "bids": []}]', None, "bidder 0 is repeated"),
        ('[{"bidder": 0, "bids": [{"quantities": [], "value": "1"}]}]', None, "XOR-Q"),
        ('[{"licenses": [0], "value": "-1"}]', None, "[0]: value: the amount '-1' is negative"),
    ],
)
def test_a_refusal_names_the_place_and_the_cause(text, layout, message):
    assert message in refusal(lines(text), layout=layout)
