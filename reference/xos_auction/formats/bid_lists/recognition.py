"""Telling which layout a list of bids has."""

import re
from collections.abc import Callable, Mapping
from typing import Final

from xos_auction.formats.bid_lists import cats, cats_bidders, price_lists
from xos_auction.formats.bid_lists.fields import BARE_COUNTS, without_comments
from xos_auction.formats.layouts import Layout, Reading
from xos_auction.formats.limits import MAX_PREAMBLE

_READERS: Final[Mapping[Layout, Callable[[str, Layout | None], Reading]]] = {
    Layout.CATS: cats.read,
    Layout.SATS: cats.read,
    Layout.CATS_BIDDERS: cats_bidders.read,
    Layout.PRICE_LIST: price_lists.read,
    Layout.BIDDER_PRICE_LIST: price_lists.read,
}
_NAMED_COUNT: Final = re.compile(
    r"(?:^|(?<=[0-9]))[^\S\n]*+(goods|bids|bidders|dummy)[\s,;|]++[-+]?[0-9]",
    re.IGNORECASE | re.MULTILINE,
)
_END_OF_BID: Final = re.compile(r"[0-9A-Z][ \t,;|]*+#")


def list_layout_of(text: str, *, only_if_sure: bool) -> Layout | None:
    """Its reader tells the layouts that share a header apart."""
    start = without_comments(text[:MAX_PREAMBLE])
    ends_bids = "#" in start
    if only_if_sure and not ends_bids:
        return None
    headings = {heading.lower() for heading in _NAMED_COUNT.findall(start)}
    if {"goods", "bidders"} <= headings and "bids" not in headings:
        return Layout.CATS_BIDDERS
    if len(headings - {"bidders"}) > 1:
        return Layout.CATS
    if only_if_sure:
        return None
    if counts := BARE_COUNTS.search(start):
        return Layout.CATS if _END_OF_BID.search(start, counts.start()) else Layout.PRICE_LIST
    return Layout.CATS if headings and ends_bids else None


def read_list(text: str, layout: Layout, asked: Layout | None) -> Reading:
    return _READERS[layout](text, asked)
