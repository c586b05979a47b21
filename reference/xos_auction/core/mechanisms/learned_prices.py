"""`learned-prices`: this project's own mechanism. It is not in the paper.

Bidders come in a random order. Each buys at prices that depend only on those before it, so nothing
that it says can change its offer. One run in 100 is `dobzinski`, whose guarantee carries over.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Final

from xos_auction.core.amounts import ZERO, Amount, round_up_to_power_of_two, total
from xos_auction.core.auctions import buy, reprice
from xos_auction.core.bidder import Bidder, Prices
from xos_auction.core.mechanisms.dobzinski import dobzinski
from xos_auction.core.mechanisms.learned_prices_coins import LearnedPricesCoins
from xos_auction.core.outcome import NO_PURCHASE, outcome_of
from xos_auction.core.queries import items_of_interest
from xos_auction.core.trace import Branch, Round, Trace

ROUNDS: Final = 32
"""Prices change once a round and not once a bidder, which keeps the work linear in the market."""
FLOOR_SHARE: Final = Fraction(2, 3)


def learned_prices(bidders: Sequence[Bidder], items: int, coins: LearnedPricesCoins) -> Trace:
    if coins.dobzinski is not None:
        return dobzinski(bidders, items, coins.dobzinski)

    watchers = len(bidders) // ROUNDS  # The first round only answers queries.
    free = (ZERO,) * items
    prices = free
    shadow = [ZERO] * items
    wishes, wished = 0, ZERO
    sold: set[int] = set()
    purchases = [NO_PURCHASE] * len(bidders)
    rounds: list[Round] = []
    for turn, number in enumerate(coins.order):
        if turn >= watchers and turn % max(1, watchers) == 0:
            to_come = Fraction(len(bidders) - 1 - turn, len(bidders))
            posted = _round(turn, to_come, wished / max(1, wishes), tuple(shadow))
            prices = reprice((posted.floor,) * items, posted.dear_items, posted.dear_price)
            rounds.append(posted)

        # The purchase is settled before the bidder is asked anything else.
        bidder = bidders[number]
        available = items_of_interest(bidder, items) - sold
        if turn >= watchers:
            purchase = buy(bidder, prices, available)
            sold.update(purchase.bundle)
            purchases[number] = purchase

        wish = buy(bidder, free, available).bundle
        if wish:
            wishes, wished = wishes + 1, wished + bidder.value(wish) / len(wish)
        if turn < watchers:
            for item in sorted(wish):
                shadow[item] = max(shadow[item], bidder.value(frozenset([item])))
    return Trace(Branch.FINAL, outcome_of(purchases), rounds=tuple(rounds))


def _round(turn: int, to_come: Fraction, average: Amount, shadow: Prices) -> Round:
    """Prices fall with the share of bidders `to_come`, since fewer are left to wait for.

    There are only two, so that budget-additive demand takes linear work.
    """
    dear = frozenset(item for item, own in enumerate(shadow) if own and own > average)
    dear_average = total(shadow[item] for item in dear) / max(1, len(dear))
    floor = round_up_to_power_of_two(to_come * FLOOR_SHARE * average)
    return Round(turn, floor, dear, round_up_to_power_of_two(to_come * dear_average))
