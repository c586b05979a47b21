"""Small files for the readers' tests, and reading them without a disk."""

import pytest

from commands import ROOT
from xos_auction import InputError
from xos_auction.formats.reading import Reading, instance_from_text
from xos_auction.formats.text import decode

EXAMPLES = ROOT / "examples"
VERSION_1 = ROOT / "tests" / "reference" / "formats" / "version_1"

TWO_BIDDERS = """{"items": ["north", "south", "east"], "bidders": [
  {"name": "a", "type": "xos", "clauses": [{"north": 4, "south": "3/2"}, {"east": 5}]},
  {"name": "b", "type": "budget_additive", "budget": 2.5, "values": {"north": 2, "east": "1.75"}}]}
"""


def read(content):
    text, encoding_notes = decode(content.encode() if isinstance(content, str) else content)
    instance, notes = instance_from_text(text, "file")
    return Reading(instance, (*encoding_notes, *notes))


def refusal(content, kind=InputError):
    with pytest.raises(kind) as raised:
        read(content)
    return str(raised.value)


def one_bidder(fields):
    return '{"items": ["a", "b"], "bidders": [{"name": "x", ' + fields + "}]}"


def one_amount(written):
    return one_bidder('"type": "additive", "values": {"a": ' + written + "}")
