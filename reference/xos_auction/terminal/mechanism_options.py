"""The options that choose a mechanism and set it up, for every command that takes one."""

from collections.abc import Collection
from typing import Annotated

import typer

from xos_auction.core.amounts import to_amount
from xos_auction.core.errors import InputError
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_auction.mechanisms.table import MECHANISM_NAMES, MechanismOptions

MechanismOption = Annotated[
    str, typer.Option("--mechanism", metavar="NAME", help=f"One of {', '.join(MECHANISM_NAMES)}.")
]
PricesOption = Annotated[
    str | None,
    typer.Option(
        "--prices",
        metavar="P,P,...",
        help="For fixed-price: a price for each item in order, or one price for all.",
    ),
]
ValueRangeOption = Annotated[
    str | None,
    typer.Option(
        "--value-range",
        metavar="LOW:HIGH",
        help="For known-range (default 1:m) and uniform-price (default: learned from bidders): "
        "the range of what an item is worth.",
    ),
]


def mechanism_options(
    names: Collection[str], prices: str | None, value_range: str | None
) -> MechanismOptions:
    """Read the flags. One that none of the named mechanisms would use is refused."""
    if prices is not None and "fixed-price" not in names:
        raise InputError("--prices is only for --mechanism fixed-price")
    if value_range is not None and not {"uniform-price", "known-range"} & set(names):
        raise InputError("--value-range is only for --mechanism uniform-price or known-range")
    try:
        amounts = None if prices is None else tuple(map(to_amount, prices.split(",")))
    except InputError as error:
        raise type(error)(f"--prices: {error}") from None
    return MechanismOptions(amounts, None if value_range is None else _read_range(value_range))


def _read_range(text: str) -> ValueRange:
    low, colon, high = text.partition(":")
    try:
        if not colon:
            raise InputError("write it as LOW:HIGH, like 1:100")
        return ValueRange(to_amount(low), to_amount(high))
    except InputError as error:
        raise type(error)(f"--value-range: {error}") from None
