"""The options that choose a mechanism and set it up, for every command that takes one."""

from collections.abc import Collection
from typing import Annotated, Final

import typer

from xos_auction.core.errors import InputError
from xos_auction.core.mechanisms.mechanism import MechanismOptions
from xos_auction.formats.places import at
from xos_auction.mechanisms.options import options_of, refuse_unused
from xos_auction.mechanisms.table import MECHANISM_NAMES, WITH_PRICES, WITH_RANGE

MECHANISM_CHOICES: Final = f"One of {', '.join(MECHANISM_NAMES)}; or your own, as FILE.py:FUNCTION"

PricesOption = Annotated[
    str | None,
    typer.Option(
        "--prices",
        metavar="P,P,...",
        help=f"For {' and '.join(WITH_PRICES)}: a price for each item in order, or one for all.",
    ),
]
ValueRangeOption = Annotated[
    str | None,
    typer.Option(
        "--value-range",
        metavar="LOW:HIGH",
        help=f"For {' and '.join(WITH_RANGE)}: the range of what an item is worth.",
    ),
]


def mechanism_options(
    names: Collection[str], prices: str | None, value_range: str | None
) -> MechanismOptions:
    """Read the flags. One that none of the named mechanisms would use is refused."""
    options = read_options(prices, value_range)
    refuse_unused(options, names)
    return options


def read_options(prices: str | None, value_range: str | None) -> MechanismOptions:
    with at("--prices"):
        amounts = options_of(None if prices is None else prices.split(","), None).prices
    with at("--value-range"):
        if value_range is not None and value_range.count(":") != 1:
            raise InputError("write it as LOW:HIGH, like 1:100")
        return options_of(amounts, None if value_range is None else value_range.split(":"))
