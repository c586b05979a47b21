"""A mechanism's options, from the values that a caller gives."""

from collections.abc import Collection, Sequence

from xos_auction.core.amounts import AmountLike, to_amount
from xos_auction.core.errors import InputError
from xos_auction.core.mechanisms.mechanism import MechanismOptions
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_auction.mechanisms.table import WITH_PRICES, WITH_RANGE


def options_of(
    prices: AmountLike | Sequence[AmountLike] | None, value_range: Sequence[AmountLike] | None
) -> MechanismOptions:
    amounts = None
    if prices is not None:
        listed = [prices] if isinstance(prices, str) or not isinstance(prices, Sequence) else prices
        amounts = tuple(to_amount(price) for price in listed)
    if value_range is None:
        return MechanismOptions(amounts, None)
    if not isinstance(value_range, tuple | list) or len(value_range) != 2:
        raise InputError("a value range is a pair of amounts, low and high")
    low, high = value_range
    return MechanismOptions(amounts, ValueRange(to_amount(low), to_amount(high)))


def refuse_unused(options: MechanismOptions, names: Collection[str]) -> None:
    """An option that none of the named mechanisms takes is a mistake."""
    if options.prices is not None and not any(name in WITH_PRICES for name in names):
        raise InputError(f"--prices is only for --mechanism {' or '.join(WITH_PRICES)}")
    if options.value_range is not None and not any(name in WITH_RANGE for name in names):
        raise InputError(f"--value-range is only for --mechanism {' or '.join(WITH_RANGE)}")
