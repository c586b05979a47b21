"""Any bytes give an instance or a clean refusal."""

import copy
import csv
import io
import json
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xos_auction as xa
from format_samples import BID_FILES, EXAMPLES, EXPECTED, VERSION_1, read
from xos_auction.formats.json.coins import coins_from_document
from xos_auction.formats.json.instance import instance_to_text
from xos_auction.formats.layouts import Layout

SAMPLES = [
    path.read_bytes()
    for path in (VERSION_1 / "instance.json", EXAMPLES / "stalls.csv", EXAMPLES / "routes.cats")
]
OTHER_LAYOUTS = [(BID_FILES / name).read_bytes() for name in EXPECTED]
TOKENS = [
    *(bytes([byte]) for byte in b'"\\,;|\t\n\r #%[]{}:.-/0\0\xff\xe9'),
    *(b'""', b"1e999", b"9" * 1001, b"1,234", b"NaN", b"true", b"\\ud800", b"\xef\xbb\xbf"),
    *(b"bidder", b"budget", b"total", b"goods 2", b"bids 1", "€".encode(), "\u2028".encode()),
    *(b"+", b"AB", b"item", b"price", b"name", b"reserve", b"bidders 2", b"\n1 1\n", b"(", b"x"),
]
MARKS = [".,", ",.", ", ", ".'"]  # The decimal mark, then the thousands separator.
pieces = st.sampled_from(TOKENS) | st.binary(max_size=3)
json_values = st.recursive(
    st.none() | st.booleans() | st.integers(-2, 5) | st.sampled_from(["b", "xor", "\ud800", "1/3"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from("bp\ud800"), inner),
    max_leaves=3,
)


@st.composite
def damaged(draw, samples):
    data = draw(st.sampled_from(samples))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        data = data[:start] + draw(pieces) + data[start + draw(st.sampled_from([0, 1, 4, 999])) :]
    return data


@st.composite
def with_one_value_replaced(draw, path):
    def slots(node):
        if isinstance(node, dict | list):
            for key in list(node) if isinstance(node, dict) else range(len(node)):
                yield node, key
                yield from slots(node[key])

    document = json.loads(path.read_bytes())
    choices = list(slots(document))
    node, key = choices[draw(st.integers(0, len(choices) - 1))]
    node[key] = copy.deepcopy(draw(json_values))
    return document


def check_refusal(error):
    message = str(error)
    assert message.isprintable()
    assert 0 < len(message) < 400


def check_instance_or_refusal(data, layout=None):
    try:
        instance = read(data, layout).instance
    except xa.InputError as error:
        check_refusal(error)
    else:
        assert read(instance_to_text(instance)).instance == instance
        json.dumps(xa.result_to_document(xa.run(instance, seed=1)), ensure_ascii=False).encode()


@settings(max_examples=300)
@given(st.sampled_from([b"", b"{", b"bidder,", b"bidder;a\n", b"goods 2\n"]), st.lists(pieces))
def test_any_bytes(start, rest):
    check_instance_or_refusal(start + b"".join(rest))


@settings(max_examples=800)
@given(damaged(SAMPLES))
def test_damaged_files(data):
    check_instance_or_refusal(data)


@pytest.mark.slow
@settings(max_examples=3000)
@given(damaged(OTHER_LAYOUTS), st.none() | st.sampled_from(Layout))
def test_damaged_files_of_every_layout(data, layout):
    check_instance_or_refusal(data, layout)


@pytest.mark.parametrize("layout", Layout)
def test_any_file_under_any_layout(layout):
    for data in SAMPLES + OTHER_LAYOUTS:
        check_instance_or_refusal(data, layout)


@settings(max_examples=400)
@given(
    st.sampled_from(
        [VERSION_1 / "instance.json", BID_FILES / "sats.json", BID_FILES / "nested.json"]
    ).flatmap(with_one_value_replaced)
)
def test_any_value_anywhere_in_an_instance(document):
    check_instance_or_refusal(json.dumps(document))


@settings(max_examples=150)
@given(with_one_value_replaced(VERSION_1 / "coins.json"))
def test_any_value_anywhere_in_a_coin_record(document):
    instance = read(SAMPLES[0]).instance
    try:
        result = xa.run(instance, coins=coins_from_document(document))
    except xa.InputError as error:
        check_refusal(error)
    else:
        assert json.dumps(xa.result_to_document(result)["coins"]) == json.dumps(document)


@settings(max_examples=300)
@given(
    st.lists(st.integers(1, 10**7) | st.integers(1, 2000), min_size=1, max_size=3),
    st.integers(0, 4),
    st.sampled_from([",.,", *(delimiter + marks for delimiter in ";\t" for marks in MARKS)]),
    st.booleans(),
)
def test_a_sheet_from_any_locale_is_read_rightly_or_called_ambiguous(units, places, style, grouped):
    delimiter, mark, thousands = style

    def shown(unit):
        whole, part = divmod(unit, 10**places)
        text = f"{whole:,}".replace(",", thousands if grouped else "")
        return f"{text}{mark}{part:0{places}}" if places else text

    file = io.StringIO()
    rows = [["bidder", *"abc"[: len(units)]], ["x", *map(shown, units)]]
    csv.writer(file, delimiter=delimiter).writerows(rows)
    try:
        values = read(file.getvalue()).instance.bidders[0].values
    except xa.InputError as error:
        assert "is ambiguous" in str(error)
        assert places in (0, 3)
    else:
        assert list(values.values()) == [Fraction(unit, 10**places) for unit in units]
