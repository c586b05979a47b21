"""The JSON export of the Spectrum Auction Test Suite (SATS): XOR bids on licences."""

from msgspec import Struct

from xos_auction.core.errors import InputError, quoted
from xos_auction.core.instance import Instance
from xos_auction.formats.amount_pool import AmountPool
from xos_auction.formats.json.fields import fields_of
from xos_auction.formats.json.instance import check_characters
from xos_auction.formats.layouts import Layout, Reading
from xos_auction.formats.limits import check_items
from xos_auction.formats.places import at
from xos_auction.formats.xor_bids import XorBids


class _SatsBidder(Struct):
    bidder: int | str
    bids: list[object]


class _SatsBid(Struct):
    licenses: list[int | str]
    value: object


def fits(document: object) -> bool:
    return _first_has(document, "bids") or _is_one_bidders(document)


def read(document: object) -> Reading:
    if not isinstance(document, list):
        raise InputError("SATS's JSON is a list of bidders, or of one bidder's bids")
    written: dict[str, list[tuple[str, _SatsBid]]] = {}
    if _is_one_bidders(document):
        written["0"] = _bids("", document)
    else:
        for number, entry in enumerate(document):
            with at(f"[{number}]"):
                fields = fields_of(entry, _SatsBidder)
                if str(fields.bidder) in written:
                    raise InputError(f"the bidder {quoted(fields.bidder)} is repeated")
            written[str(fields.bidder)] = _bids(f"[{number}].bids", fields.bids)

    named = [str(name) for own in written.values() for _, bid in own for name in bid.licenses]
    numbered = sorted(
        (name for name in named if name.isdecimal()), key=lambda name: (len(name), name)
    )
    items = {name: number for number, name in enumerate(dict.fromkeys(numbered + named))}
    check_items(len(items))
    check_characters("licenses", list(items))
    check_characters("bidders", list(written))
    bids, amounts = XorBids(), AmountPool()
    for bidder, own in written.items():
        bids.of(bidder)
        for place, bid in own:
            with at(f"{place}: value"):
                price = amounts.of_json(bid.value)
            bids.add(bidder, [items[str(name)] for name in bid.licenses], price, place)
    note = "The file does not list its licences, so the items are those that have a bid."
    return Reading(Instance(items, bids.bidders()), Layout.SATS_JSON, bids.left_out(), (note,))


def _bids(place: str, entries: list[object]) -> list[tuple[str, _SatsBid]]:
    bids = []
    for number, entry in enumerate(entries):
        with at(f"{place}[{number}]"):
            if isinstance(entry, dict) and "quantities" in entry:
                raise InputError("this is a bid on quantities (XOR-Q); export XOR bids instead")
            bids.append((f"{place}[{number}]", fields_of(entry, _SatsBid)))
    return bids


def _is_one_bidders(document: object) -> bool:
    return _first_has(document, "licenses") or _first_has(document, "quantities")


def _first_has(document: object, key: str) -> bool:
    first = document[0] if isinstance(document, list) and document else None
    return isinstance(first, dict) and key in first
