"""The JSON coin record."""

import re
from dataclasses import is_dataclass
from typing import Final

from msgspec import Struct, json

from xos_auction.core.coins import Coins, Group
from xos_auction.core.errors import InputError, quoted
from xos_auction.core.mechanisms.learned_prices_coins import LearnedPricesCoins
from xos_auction.formats.json.fields import VERSION, check_version, fields_of
from xos_auction.formats.places import at

NO_ADDRESS: Final = " at ...>"
"""Stands for the address in the `repr` of an object that has no `repr` of its own."""


class _Coins(Struct):
    grand_bundle: bool
    groups: list[str]
    r: int
    order: list[int]
    stop_at: int | None
    version: int = VERSION


class _LearnedPricesCoins(Struct):
    order: list[int]
    dobzinski: object = None


def coins_from_document(document: object, source: str = "coins") -> Coins:
    """The record. Whether it fits a market is checked when it is run."""
    with at(source):
        check_version(document)
        fields = fields_of(document, _Coins)
        groups = tuple(_group(number, name) for number, name in enumerate(fields.groups))
    return Coins(fields.grand_bundle, groups, fields.r, tuple(fields.order), fields.stop_at)


def coins_to_document(coins: Coins) -> dict[str, object]:
    return {
        "grand_bundle": coins.grand_bundle,
        "groups": [str(group) for group in coins.groups],
        "r": coins.r,
        "order": list(coins.order),
        "stop_at": coins.stop_at,
    }


def record_to_document(coins: object) -> object:
    """Any mechanism's record. One of a user's own making is known by its `repr`."""
    if coins is None:
        return None
    if isinstance(coins, Coins):
        return coins_to_document(coins)
    if is_dataclass(coins) and type(coins).__module__.startswith("xos_auction."):
        return json.decode(json.encode(coins))
    return {"record": re.sub(r" at 0x[0-9a-fA-F]+>", NO_ADDRESS, repr(coins))}


def record_from_document(document: object, kind: type, source: str) -> object:
    """A record of a built-in mechanism, whose dataclass is `kind`."""
    if kind is Coins:
        return coins_from_document(document, source)
    with at(source):
        if kind is LearnedPricesCoins:
            fields = fields_of(document, _LearnedPricesCoins)
            inner = fields.dobzinski
            paper = None if inner is None else coins_from_document(inner, "dobzinski")
            return LearnedPricesCoins(tuple(fields.order), paper)
        return fields_of(document, kind)


def _group(number: int, name: str) -> Group:
    try:
        return Group(name)
    except ValueError:
        raise InputError(
            f"groups[{number}]: {quoted(name)} is not stat, uniform or final"
        ) from None
