"""Like CATS, but the header counts the bidders, and each bid starts with its bidder's number."""

from typing import Final

from xos_auction.core.errors import InputError
from xos_auction.core.instance import Instance
from xos_auction.formats.bid_lists.cats_syntax import header_line, parse_cats
from xos_auction.formats.bid_lists.fields import check_total
from xos_auction.formats.layouts import Layout, Reading
from xos_auction.formats.xor_bids import XorBids

HEADER: Final = header_line("bidders")


def read(text: str, asked: Layout | None) -> Reading:
    file = parse_cats(text, "bidders")
    goods = file.counts["goods"]
    bids = XorBids()
    for bid in file.bids:
        place = f"line {bid.line}"
        if bid.spans_lines:  # No count of the bids would show that two have run together.
            raise InputError(f"{place}: no # ends it")
        for good in (good for good in bid.goods if not 0 <= good < goods):
            raise InputError(f"{place}: there is no good {good}; they are 0 to {goods - 1}")
        bids.add(str(bid.number), bid.goods, bid.price, place)
    bidders = bids.bidders()
    check_total("bidders", file.counts["bidders"], len(bidders))
    instance = Instance(map(file.item_name, range(goods)), bidders)
    return Reading(instance, Layout.CATS_BIDDERS, (*file.left_out, *bids.left_out()))
