"""Small files for the readers' tests, and reading them without a disk."""

import json

import pytest

from commands import ROOT
from xos_auction import InputError
from xos_auction.formats.layouts import Layout
from xos_auction.formats.reading import market_in

EXAMPLES = ROOT / "examples"
VERSION_1 = ROOT / "tests" / "reference" / "formats" / "version_1"
BID_FILES = VERSION_1.with_name("bid_files")
EXPECTED = json.loads((BID_FILES / "expected.json").read_bytes())

TWO_BIDDERS = """{"items": ["north", "south", "east"], "bidders": [
  {"name": "a", "type": "xos", "clauses": [{"north": 4, "south": "3/2"}, {"east": 5}]},
  {"name": "b", "type": "budget_additive", "budget": 2.5, "values": {"north": 2, "east": "1.75"}}]}
"""


def read(content, layout=None):
    data = content.encode() if isinstance(content, str) else content
    return market_in(data, "file", layout and Layout(layout))


def refusal(content, kind=InputError, layout=None):
    with pytest.raises(kind) as raised:
        read(content, layout)
    return str(raised.value)


def one_bidder(fields):
    return '{"items": ["a", "b"], "bidders": [{"name": "x", ' + fields + "}]}"


def one_amount(written):
    return one_bidder('"type": "additive", "values": {"a": ' + written + "}")
