"""The JSON coin record."""

from msgspec import Struct

from xos_auction.core.coins import Coins, Group
from xos_auction.core.errors import InputError, quoted
from xos_auction.formats.json.fields import VERSION, check_version, fields_of
from xos_auction.formats.places import at


class _Coins(Struct):
    grand_bundle: bool
    groups: list[str]
    r: int
    order: list[int]
    stop_at: int | None
    version: int = VERSION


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


def _group(number: int, name: str) -> Group:
    try:
        return Group(name)
    except ValueError:
        raise InputError(
            f"groups[{number}]: {quoted(name)} is not stat, uniform or final"
        ) from None
