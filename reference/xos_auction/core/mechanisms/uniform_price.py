"""The O(log m) mechanism of the paper's introduction: one random power-of-two price for all items.

The introduction takes the range of values as known, and so does `uniform_price_in_range`.
`uniform_price` needs no range: it learns one from half of the bidders, who buy nothing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from xos_auction.core.amounts import ZERO, Amount, round_up_to_power_of_two
from xos_auction.core.auctions import fixed_price_auction, second_price_auction
from xos_auction.core.bidder import Bidder, all_items
from xos_auction.core.coins import Group, members
from xos_auction.core.errors import InputError, quoted
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_auction.core.seeds import draw
from xos_auction.core.trace import Branch, Trace

_GROUPS = (Group.STAT, Group.UNIFORM)


@dataclass(frozen=True)
class LevelCoin:
    level: int
    """Which of the range's K powers of two sets the price, 1..K from the lowest."""


def uniform_price_in_range(
    values: ValueRange, bidders: Sequence[Bidder], items: int, coins: LevelCoin
) -> Trace:
    """All bidders buy, in ascending order, at half of one of the range's powers of two.

    If every positive entry of every XOS clause lies in the range, the expected welfare is at least
    OPT / 4K, and at least OPT / 2K if those entries are powers of two.
    """
    powers = values.powers_of_two()
    _check_level(coins.level, len(powers))
    price = powers[coins.level - 1] / 2
    return Trace(Branch.UNIFORM, fixed_price_auction(bidders, (price,) * items))


def level_records(
    values: ValueRange, bidders: int, items: int
) -> Iterator[tuple[LevelCoin, Fraction]]:
    levels = len(values.powers_of_two())
    for level in range(1, levels + 1):
        yield LevelCoin(level), Fraction(1, levels)


def level_from_seed(values: ValueRange, seed: int, bidders: int, items: int) -> LevelCoin:
    return LevelCoin(draw(seed, "level", len(values.powers_of_two())) + 1)


@dataclass(frozen=True)
class UniformPriceCoins:
    grand_bundle: bool
    groups: tuple[Group, ...]
    """STAT or UNIFORM for each bidder."""
    level: int
    """The price is the scale divided by 2^(level + 1); the level is 1..K."""


def count_levels(items: int) -> int:
    """K = ⌈log₂ m⌉ + 1. What lies below the last level is worth less than the highest bid."""
    return (items - 1).bit_length() + 1


def uniform_price(bidders: Sequence[Bidder], items: int, coins: UniformPriceCoins) -> Trace:
    """For XOS bidders the expected welfare is at least V/2 + (OPT − 2V) / 32K ≥ OPT / 32K,
    where V is the highest value for all items."""
    _check_level(coins.level, count_levels(items))
    if len(coins.groups) != len(bidders) or any(group not in _GROUPS for group in coins.groups):
        raise InputError(f"groups: must be stat or uniform for each of {len(bidders)} bidders")
    if coins.grand_bundle:
        return Trace(Branch.SECOND_PRICE, second_price_auction(bidders, items))
    stat = [bidders[number] for number in members(coins.groups, Group.STAT)]
    scale = round_up_to_power_of_two(highest_bid(stat, items))
    price = scale / (2 << coins.level)
    sales = fixed_price_auction(bidders, (price,) * items, members(coins.groups, Group.UNIFORM))
    return Trace(Branch.UNIFORM, sales, coins.groups, scale=scale)


def highest_bid(bidders: Sequence[Bidder], items: int) -> Amount:
    everything = all_items(items)
    bids = [bidder.value(everything) for bidder in bidders]
    return max(bids, default=ZERO)


def _check_level(level: int, levels: int) -> None:
    if not (isinstance(level, int) and 1 <= level <= levels):
        raise InputError(f"level: {quoted(level)} is not a whole number from 1 to {levels}")


def uniform_price_records(bidders: int, items: int) -> Iterator[tuple[UniformPriceCoins, Fraction]]:
    """All records with `grand_bundle` come as one."""
    levels = count_levels(items)
    yield UniformPriceCoins(True, (Group.STAT,) * bidders, 1), Fraction(1, 2)
    for groups in product(_GROUPS, repeat=bidders):
        for level in range(1, levels + 1):
            yield UniformPriceCoins(False, groups, level), Fraction(1, (2 * levels) << bidders)


def uniform_price_coins(seed: int, bidders: int, items: int) -> UniformPriceCoins:
    return UniformPriceCoins(
        grand_bundle=draw(seed, "grand_bundle", 2) == 0,
        groups=tuple(_GROUPS[draw(seed, f"group/{number}", 2)] for number in range(bidders)),
        level=draw(seed, "level", count_levels(items)) + 1,
    )
