import json
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import pytest

import xos_auction as xa
from format_samples import TWO_BIDDERS, VERSION_1, one_amount, one_bidder, read, refusal
from xos_auction.formats.json.coins import coins_from_document, coins_to_document
from xos_auction.formats.json.instance import instance_to_text

COINS = {"grand_bundle": False, "groups": ["uniform", "stat"], "r": 1, "order": [0], "stop_at": 1}


def document_with(**values):
    bidder = {"name": "x", "type": "additive", "values": values}
    return {"items": list(values), "bidders": [bidder]}


def test_the_known_result():
    result = xa.run(read(TWO_BIDDERS).instance, coins=coins_from_document(COINS))
    assert xa.result_to_document(result) == {
        "version": 1,
        "branch": "uniform",
        "coins": COINS,
        "allocation": {"a": ["north", "south"], "b": []},
        "payments": {"a": "8/9", "b": "0"},
        "welfare": "11/2",
        "revenue": "8/9",
    }


@pytest.mark.parametrize(
    ("written", "amount"),
    [
        ("0.1", Fraction(1, 10)),
        ("1e-3", Fraction(1, 1000)),
        ("9007199254740993", 2**53 + 1),
        (
            "0.1234567890123456789012345678901234",
            Fraction(1234567890123456789012345678901234, 10**34),
        ),
        ("1E400", 10**400),
        ('"6/4"', Fraction(3, 2)),
        ('" 2.50 "', Fraction(5, 2)),
        ("-0.0", 0),
    ],
)
def test_amounts_are_read_exactly(written, amount):
    assert read(one_amount(written)).instance.bidders[0].values[0] == amount


def test_each_distinct_amount_is_one_SimpleNamespace(value=len, demand=min):
    bidders = [{"name": n, "type": "additive", "values": {"a": "0.5", "b": 0.25}} for n in "xy"]
    x, y = read(json.dumps({"items": ["a", "b"], "bidders": bidders})).instance.bidders
    assert x.values[0] is y.values[0]
    assert x.values[1] is y.values[1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (one_amount("NaN"), "bidders[0].values.a: NaN is not a JSON number"),
        (one_amount("-Infinity"), "-Infinity is not a JSON number"),
        (one_amount('"NaN"'), "bidders[0] ('x'): values['a']: 'NaN' is not an amount"),
        (one_amount('1, "b": true'), "values['b']: true is not an amount"),
        (one_amount("null"), "values['a']: null is not an amount"),
        (one_amount("[1]"), "values['a']: a list is not an amount"),
        (one_amount('"1/0"'), "'1/0' divides by zero"),
        (one_amount("-1"), "values['a']: the amount '-1' is negative"),
        (one_amount('"1,234"'), "'1,234' is not an amount"),
        (one_amount('1, "a": 2'), "bidders[0].values: the key 'a' is repeated"),
        (one_amount('1, "\\u0061": 2'), "the key 'a' is repeated"),
        (one_amount('1, "A": 2'), "values: unknown item 'A'; did you mean 'a'?"),
        (one_amount('1, "zoo": 2'), "unknown item 'zoo'; it is not listed"),
        (one_amount("1,"), "no comma before a closing bracket"),
        (one_bidder('"type": "additive", "valeus": {}'), "'valeus'; did you mean 'values'?"),
        (one_bidder('"type": "additive", "values": {}, "budget": 1'), "unknown key 'budget'"),
        (one_bidder('"type": "budget_additive", "values": {}'), "missing the key 'budget'"),
        (one_bidder('"type": "XOS", "clauses": []'), "unknown type 'XOS'; did you mean 'xos'?"),
        (one_bidder('"type": [], "clauses": []'), "unknown type a list"),
        (one_bidder('"values": {}'), "missing the key 'type'"),
        (one_bidder('"type": "xos", "clauses": [{}, []]'), "clauses[1]: expected an object, got a"),
        (one_bidder('"type": "xos", "clauses": [{}, {"a": -1}]'), "clauses[1]['a']: the amount"),
        (
            one_bidder('"type": "xor", "bids": [{"items": [], "value": 1}]'),
            "bids[0]: a bid with no items",
        ),
        (
            one_bidder('"type": "xor", "bids": [{"items": ["c"], "value": 1}]'),
            "bids[0]: items: unknown item 'c'",
        ),
        (
            one_bidder('"type": "coverage", "covers": {"a": ["p"]}, "weights": {}'),
            "covers: the element 'p' has no weight",
        ),
        (TWO_BIDDERS.replace('"name": "b"', '"name": "a"'), "bidders[0] has the same name"),
        (TWO_BIDDERS.replace('"east"]', '"east", "north"]'), "the name 'north' is repeated"),
        (TWO_BIDDERS.replace('"name": "b"', '"name": "\\ud800"'), "bidders[1]: the name '\\ud800'"),
        (TWO_BIDDERS.replace('"east"', '"\\udfff"'), "lone surrogate"),
        (TWO_BIDDERS.replace('"name": "b"', '"name": 7'), "name: expected text in quotes"),
        (TWO_BIDDERS.replace('"items"', '"\\ud800"'), "unknown key '\\ud800'"),
        (TWO_BIDDERS.replace('"', "'"), "line 1, column 2: JSON needs straight double quotes"),
        (TWO_BIDDERS * 2, 'line 4, column 1: \'{"items"'),
        ("// note\n" + TWO_BIDDERS, "JSON has no comments"),
        ('{"version": 2, "lots": []}', "version: this release reads version 1, not 2"),
        ('{"version": true}', "version 1, not true"),
        ('{"items": [], "bidders": []}', "items: there must be at least one"),
        ('{"items": ["a"], "bidders": []}', "bidders: there must be at least one"),
        ('{"items": ["a"], "bidders": [3]}', "bidders[0]: expected an object"),
        ('{"items": 3, "bidders": []}', "items: expected a list, got a whole number"),
        ('{"items": [1.5], "bidders": []}', "items[0]: expected text in quotes, got a decimal"),
        ("[]", "expected an object, got a list"),
        (" \n", "it is empty"),
    ],
)
def test_a_refusal_names_the_file_the_place_and_the_cause(text, message):
    assert refusal(text).startswith("file: ")
    assert message in refusal(text)


def test_a_file_cut_anywhere_is_refused():
    whole = TWO_BIDDERS.rstrip()
    messages = [refusal(whole[:length]) for length in range(1, len(whole))]
    assert all("line " in message for message in messages)
    assert sum("cut off" in message for message in messages) > 0.95 * len(messages)


def test_brackets_and_quotes_inside_names_are_text():
    name = '[{\\",' * 100 + "\\"
    assert read(json.dumps(document_with(**{name: 1}))).instance.items == (name,)


def test_a_dict_takes_the_exact_types():
    document = document_with(a=1, b="1/3", c=Decimal("0.1"), d=Fraction(2, 7))
    values = xa.instance_from_document(document).bidders[0].values
    assert list(values.values()) == [1, Fraction(1, 3), Fraction(1, 10), Fraction(2, 7)]


@pytest.mark.parametrize(
    ("amount", "message"),
    [
        (1.0, "the float 1.0 is not exact"),
        (True, "true is not an amount"),
        (Decimal("sNaN"), "'sNaN' is not an amount"),
        (Decimal("Infinity"), "'Infinity' is not an amount"),
        (Fraction(1, 10**5000), "more than 1,000 digits"),
        (1j, "1j is not an amount"),
    ],
    ids=type,
)
def test_a_dict_refuses_other_amounts_even_after_an_equal_one(amount, message):
    with pytest.raises(xa.InputError, match=message):
        xa.instance_from_document(document_with(a=1, b=amount))


def test_a_dict_may_hold_tuples_but_no_set_of_items():
    document = document_with(a=1, b=2)
    assert xa.instance_from_document({**document, "items": ("a", "b")}).items == ("a", "b")
    with pytest.raises(xa.InputError, match="not a set"):
        xa.instance_from_document({**document, "items": {"a", "b"}})


def test_every_type_is_written_and_read_back():
    instance = xa.read_instance(VERSION_1 / "instance.json")
    assert xa.instance_from_document(xa.instance_to_document(instance)) == instance
    assert read(instance_to_text(instance)).instance == instance
    assert '"b": "0.1"' in instance_to_text(instance)


def test_a_users_own_class_has_no_json_form():
    with pytest.raises(xa.InputError, match="no JSON form"):
        xa.instance_to_document(xa.Instance(["a"], {"x": SimpleNamespace(value=len, demand=min)}))


def test_coins_are_written_and_read_back():
    assert coins_to_document(coins_from_document({**COINS, "version": 1})) == COINS


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"grand_bundle": 0}, "grand_bundle: expected true or false"),
        ({"groups": ["stat", "STAT"]}, "groups[1]: 'STAT' is not stat, uniform or final"),
        ({"r": True}, "r: expected a whole number"),
        ({"order": ["0"]}, "order[0]: expected a whole number"),
        ({"stop_at": Decimal("1.5")}, "stop_at: expected a whole number or null"),
        ({"stopat": 1}, "did you mean 'stop_at'?"),
        ({"version": 2}, "reads version 1"),
    ],
)
def test_bad_coins_are_refused(change, message):
    with pytest.raises(xa.InputError) as raised:
        coins_from_document({**COINS, **change})
    assert message in str(raised.value)


@pytest.mark.parametrize("key", COINS)
def test_every_coin_must_be_present(key):
    with pytest.raises(xa.InputError, match=f"missing the key '{key}'"):
        coins_from_document({other: COINS[other] for other in COINS if other != key})
