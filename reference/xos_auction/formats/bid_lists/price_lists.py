"""The lists of the winner-determination benchmarks: two counts, then a price and its items a line.

In `price-list` each line is a bidder. In `bidder-price-list` it starts with its bidder's number.
"""

import re
from collections.abc import Sequence
from typing import Final

from xos_auction.core.errors import InputError
from xos_auction.core.instance import Instance
from xos_auction.formats.amount_pool import AmountPool
from xos_auction.formats.bid_lists.fields import (
    BARE_COUNTS,
    bid_list,
    check_total,
    checked_count,
    integer,
)
from xos_auction.formats.layouts import Layout, Reading, two_readings
from xos_auction.formats.places import at, placed
from xos_auction.formats.xor_bids import XorBids

_BIDDER: Final = re.compile(r"[0-9]{1,30}")
_FIRST_NUMBERS: Final = (
    "the first number of each line may be its bidder's, or its price; --layout "
    f"{Layout.BIDDER_PRICE_LIST} reads it as the bidder's, and --layout {Layout.PRICE_LIST} as "
    "the price"
)


def read(text: str, asked: Layout | None) -> Reading:
    source = bid_list(text, BARE_COUNTS, "'5 6', the counts of items and bids,")
    records = source.records(source.start, "\n")
    (top, counts), *lines = ((line, fields) for line, fields, _ in records if fields[0] != "#")
    with at(f"line {top}"):
        if len(counts) != 2:
            raise InputError("the header is two counts, of the items and of the bids")
        items, declared = checked_count("items", counts[0]), checked_count("bids", counts[1])
    if asked is None and _may_start_with_bidders([fields for _, fields in lines], declared):
        raise two_readings(_FIRST_NUMBERS)
    layout = asked or Layout.PRICE_LIST
    price_at = int(layout is Layout.BIDDER_PRICE_LIST)
    first = 0 if any("0" in fields[price_at + 1 :] for _, fields in lines) else 1
    bids, amounts = XorBids(), AmountPool()
    for number, (line, fields) in enumerate(lines, start=first):
        try:
            if len(fields) <= price_at:
                raise InputError("a bid is its bidder's number, its price and its items")
            bidder = integer(fields[0], "a bidder's number") if price_at else number
            bundle = [_item(field, first, items) for field in fields[price_at + 1 :]]
            if len(set(bundle)) < len(bundle):
                raise InputError("an item stands twice; a line is a price and the items' numbers")
            bids.add(str(bidder), bundle, amounts[fields[price_at]], f"line {line}")
        except InputError as error:
            raise placed(f"line {line}", error) from None
    bidders = bids.bidders()
    if declared != len(lines):
        check_total("bidders" if price_at else "bids", declared, len(bidders))
    instance = Instance(map(str, range(first, first + items)), bidders)
    note = f"The items are numbered from {first}."
    return Reading(instance, layout, (*source.left_out, *bids.left_out()), (note,))


def _item(field: str, first: int, items: int) -> int:
    item = integer(field, "an item's number")
    if not first <= item < first + items:
        raise InputError(f"there is no item {item}; they are {first} to {first + items - 1}")
    return item - first


def _may_start_with_bidders(lines: Sequence[list[str]], declared: int) -> bool:
    """Whether the first numbers count up, as prices hardly would, or the header counts them."""
    firsts = list(dict.fromkeys(fields[0] for fields in lines))
    if not (
        any(len(fields) > 2 for fields in lines)
        and all(len(fields) > 1 for fields in lines)
        and declared in (len(firsts), len(lines))
        and all(map(_BIDDER.fullmatch, firsts))
    ):
        return False
    numbers = list(map(int, firsts))
    in_a_row = list(range(min(numbers), min(numbers) + len(numbers)))
    return (
        declared != len(lines)
        or (in_a_row[0] <= 1 and sorted(numbers) == in_a_row)
        or (len(numbers) > 2 and numbers == in_a_row)
        or any("." in fields[1] for fields in lines)
    )
