import json
from fractions import Fraction

import pytest

import xos_auction as xa
from format_samples import one_amount, read, refusal
from xos_auction.core.amounts import MAX_DIGITS
from xos_auction.formats import limits, reading, text
from xos_auction.formats.json.syntax import parse_json


def json_market(items, bidders=1, values=None):
    entries = [
        {"name": f"b{n}", "type": "additive", "values": values or {}} for n in range(bidders)
    ]
    return json.dumps({"items": [f"i{n}" for n in range(items)], "bidders": entries})


def csv_market(items, bidders=1, cell="1"):
    rows = [f"b{n}" + f",{cell}" * items for n in range(bidders)]
    return "\n".join(["bidder," + ",".join(f"i{n}" for n in range(items)), *rows])


def cats_market(items, bidders=1):
    return f"goods {items}\nbids {bidders}\n" + "".join(f"{n} 1 0 #\n" for n in range(bidders))


def bid_rows_market(items, bidders=1):
    header, *rows = csv_market(items, bidders).split("\n")
    return "\n".join([f"{header},price", *(f"{row},7" for row in rows)])


def bundle_columns_market(items, bidders=1):
    return csv_market(items, bidders).replace("i1,", "i0+i1,")


def bundle_cells_market(items, bidders=1):
    bundle = "+".join(f"i{n}" for n in range(items))
    return "bidder,bundle,value\n" + "".join(f"b{n},{bundle},1\n" for n in range(bidders))


def long_market(items, bidders=1):
    rows = (f"b{n},i{item},1\n" for n in range(bidders) for item in range(1 if n else items))
    return "bidder,item,value\n" + "".join(rows)


def map_market(items, bidders=1):
    return json.dumps({f"b{n}": {f"i{i}": 1 for i in range(items)} for n in range(bidders)})


def sats_market(items, bidders=1):
    bids = [{"licenses": list(range(items)), "value": "1"}]
    return json.dumps([{"bidder": n, "bids": bids} for n in range(bidders)])


def cats_bidders_market(items, bidders=1):
    return cats_market(items, bidders).replace("bids", "bidders")


def price_list_market(items, bidders=1):
    return f"{items} {bidders}\n" + "9.5 1 2 3\n" * bidders


MARKETS = [
    json_market,
    csv_market,
    cats_market,
    bid_rows_market,
    bundle_columns_market,
    bundle_cells_market,
    long_market,
    map_market,
    sats_market,
    cats_bidders_market,
    price_list_market,
]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (one_amount("1e999999999"), "more than 1,000 digits; round it"),
        (one_amount('"1e-999999999"'), "more than 1,000 digits"),
        (one_amount("1e" + "9" * 30), "more than 1,000 digits"),
        (one_amount("9" * 1_000_000), "more than 1,000 digits"),
        ("bidder,a\nx,1e999999999\n", "line 2, column 'a': '1e999999999' needs more"),
        ("goods 1\nbids 1\n0 1e999999999 0 #", "line 3: '1e999999999' needs more"),
        ("[" * 1_000_000, "nested more than 32 deep"),
        ('{"a":' * 1_000_000, "nested more than 32 deep"),
        ("goods 99999999999\nbids 1\n0 1 0 #", "line 1: more than 1,000,000 items; group"),
        ("goods 1\nbids 99999999999\n0 1 0 #", "line 2: more than 3,000,000 entries"),
        ("[" + "[]," * 2_000_000, "more than 3,000,000 entries; leave out"),
    ],
    ids=lambda text: text[:20],
)
def test_past_a_limit_comes_a_refusal(content, message):
    assert message in refusal(content, xa.LimitError)


@pytest.mark.parametrize("market", MARKETS)
def test_items_and_bidders_pass_up_to_their_limits(market, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ITEMS", 5)
    monkeypatch.setattr(limits, "MAX_BIDDERS", 3)
    instance = read(market(5, 3)).instance
    assert (len(instance.items), len(instance.bidders)) == (5, 3)
    assert "more than 5 items" in refusal(market(6, 3), xa.LimitError)
    assert "more than 3 bidders" in refusal(market(5, 4), xa.LimitError)


@pytest.mark.parametrize("market", MARKETS)
def test_entries_are_limited_in_every_format(market, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ENTRIES", 42)
    assert len(read(market(4, 4)).instance.bidders) == 4
    assert "more than 42 entries" in refusal(market(4, 14), xa.LimitError)


def test_a_sheets_zeros_count_as_cells_but_not_as_entries(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ENTRIES", 40)
    monkeypatch.setattr(limits, "MAX_ROWS", 12)
    monkeypatch.setattr(limits, "MAX_CELLS", 100)
    assert len(read(csv_market(4, 12, "0")).instance.bidders) == 12
    assert "more than 12 filled rows" in refusal(csv_market(4, 13, "0"), xa.LimitError)
    assert "more than 100 cells" in refusal(csv_market(40, 2, "0"), xa.LimitError)


def test_a_cell_is_limited():
    assert "more than 131,072 characters" in refusal("bidder,a\n" + "x" * 131_073 + ",1\n")


def test_nesting_passes_up_to_its_limit():
    deepest = "[" * limits.MAX_NESTING + "]" * limits.MAX_NESTING
    assert json.dumps(parse_json(deepest, "file")) == deepest
    with pytest.raises(xa.LimitError):
        parse_json(f"[{deepest}]", "file")


@pytest.mark.parametrize("quotes", ["", '"'])
def test_digits_pass_up_to_their_limit(quotes):
    longest = read(one_amount(quotes + "9" * MAX_DIGITS + quotes)).instance
    assert longest.bidders[0].values[0] == 10**MAX_DIGITS - 1
    refusal(one_amount(f"{quotes}1{'0' * MAX_DIGITS}{quotes}"), xa.LimitError)


def test_short_amounts_with_an_endless_sum_are_refused():
    def market(count):
        values = {f"i{n}": f"1/{10**990 + n}" for n in range(count)}
        return json_market(count + 1, values={**values, f"i{count}": "9" * MAX_DIGITS})

    assert "values['i3']: the amounts so far need a common denominator" in refusal(market(500))
    # What passes can be printed within the 4,300 digits that Python allows by default.
    instance = read(market(3)).instance
    result = xa.run(instance, coins=xa.Coins(True, (xa.Group.STAT,), 1, (), 1))
    numerator, denominator = xa.result_to_document(result)["welfare"].split("/")
    assert 2900 < len(denominator) < len(numerator) < 4300


def test_a_harmonic_market_of_thousands_of_items_passes():
    values = {f"i{n}": f"1/{n + 1}" for n in range(6000)}
    assert read(json_market(6000, values=values)).instance.bidders[0].values[9] == Fraction(1, 10)


def test_the_file_size_is_limited(tmp_path, monkeypatch):
    path = tmp_path / "market"
    path.write_bytes(csv_market(2).encode())
    monkeypatch.setattr(text, "MAX_FILE_BYTES", path.stat().st_size)
    assert xa.read_instance(path).names == ("b0",)
    monkeypatch.setattr(text, "MAX_FILE_BYTES", path.stat().st_size - 1)
    with pytest.raises(xa.LimitError, match="bytes; save it"):
        xa.read_instance(path)


def test_running_out_of_memory_is_a_refusal(monkeypatch):
    def exhausted(path):
        raise MemoryError

    monkeypatch.setattr(reading, "read_bytes", exhausted)
    with pytest.raises(xa.LimitError, match="market: not enough memory"):
        xa.read_instance("market")
