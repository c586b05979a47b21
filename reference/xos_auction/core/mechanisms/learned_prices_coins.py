"""The coins of `learned-prices`: an order of the bidders, or a record for `dobzinski`."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations
from math import factorial
from typing import Final

from xos_auction.core.coin_records import coin_records
from xos_auction.core.coins import Coins
from xos_auction.core.seeds import coins_from_seed, draw, draw_order

DOBZINSKI_ONE_IN: Final = 100


@dataclass(frozen=True)
class LearnedPricesCoins:
    order: tuple[int, ...] = ()
    """All bidders, as they come. Empty if there are coins for `dobzinski`."""
    dobzinski: Coins | None = None


def flaw_in(coins: LearnedPricesCoins, bidders: int, items: int) -> str | None:
    order = coins.order
    if coins.dobzinski is not None:
        return "order: must be empty beside coins for dobzinski" if order else None
    if len(order) == bidders and all(type(own) is int and 0 <= own < bidders for own in order):
        last_turn = {number: turn for turn, number in enumerate(order)}
        if all(last_turn[number] == turn for turn, number in enumerate(order)):
            return None
    return "order: must list each bidder once, by its number from 0"


def learned_prices_coins(seed: int, bidders: int, items: int) -> LearnedPricesCoins:
    if draw(seed, "dobzinski", DOBZINSKI_ONE_IN) == 0:
        return LearnedPricesCoins(dobzinski=coins_from_seed(seed, bidders, items))
    return LearnedPricesCoins(draw_order(seed, range(bidders)))


def learned_prices_records(
    bidders: int, items: int
) -> Iterator[tuple[LearnedPricesCoins, Fraction]]:
    of_an_order = Fraction(DOBZINSKI_ONE_IN - 1, DOBZINSKI_ONE_IN * factorial(bidders))
    for order in permutations(range(bidders)):
        yield LearnedPricesCoins(order), of_an_order
    for coins, chance in coin_records(bidders, items):
        yield LearnedPricesCoins(dobzinski=coins), chance / DOBZINSKI_ONE_IN
