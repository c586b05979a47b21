"""The ways in which a file can hold a market, and what reading one gives."""

from dataclasses import dataclass
from enum import StrEnum

from xos_auction.core.errors import InputError, quoted
from xos_auction.core.instance import Instance


class Layout(StrEnum):
    JSON = "json"
    JSON_MAP = "json-map"
    SATS_JSON = "sats-json"
    ITEM_COLUMNS = "item-columns"
    ALL_COLUMNS = "all-columns"
    BUNDLE_COLUMNS = "bundle-columns"
    BID_ROWS = "bid-rows"
    BUNDLE_CELLS = "bundle-cells"
    LONG_TABLE = "long-table"
    CATS = "cats"
    SATS = "sats"
    CATS_BIDDERS = "cats-bidders"
    PRICE_LIST = "price-list"
    BIDDER_PRICE_LIST = "bidder-price-list"


JSON_LAYOUTS = (Layout.JSON, Layout.JSON_MAP, Layout.SATS_JSON)
LIST_LAYOUTS = (
    Layout.CATS,
    Layout.SATS,
    Layout.CATS_BIDDERS,
    Layout.PRICE_LIST,
    Layout.BIDDER_PRICE_LIST,
)


def layout_named(name: str) -> Layout:
    if name not in list(Layout):
        raise InputError(f"there is no layout {quoted(name)}; choose from {', '.join(Layout)}")
    return Layout(name)


@dataclass(frozen=True)
class Reading:
    """A market, and how it was read. The phrases and sentences hold users' text."""

    instance: Instance
    layout: Layout
    left_out: tuple[str, ...] = ()
    """A phrase for each part of the file that is not in the market."""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    """On another reading that the file may be meant to have."""


def two_readings(doubt: str) -> InputError:
    return InputError(f"it has two readings: {doubt}")


def warning_on(doubt: str, taken: Layout) -> str:
    """For a file that the first release read: it keeps that reading."""
    return f"It was read as {taken}, but it has two readings: {doubt}."
