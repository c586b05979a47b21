"""Items grouped by price and ranked by value: the input of budget-additive demand."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate, chain, groupby
from typing import NamedTuple

from xos_auction.core.amounts import ZERO, Amount
from xos_auction.core.bidder import Bundle, Prices


class Tier(NamedTuple):
    """Items of one amount, ascending."""

    amount: Amount
    items: list[int]


def tiers(amounts: Mapping[int, Amount]) -> list[Tier]:
    """The items grouped by amount, the highest first."""
    # Grouping by identity first leaves few amounts to compare, and needs no hash of an amount.
    same_object: dict[int, list[int]] = defaultdict(list)
    for item, amount in amounts.items():
        same_object[id(amount)].append(item)

    def amount_of(items: list[int]) -> Amount:
        return amounts[items[0]]

    ranked = sorted(same_object.values(), key=amount_of, reverse=True)
    return [Tier(amount, sorted(chain(*equal))) for amount, equal in groupby(ranked, amount_of)]


class Level:
    """Items of one price, the most valuable first and the lowest number first among equals."""

    def __init__(self, price: Amount, by_value: Sequence[Tier]) -> None:
        self.price = price
        self._tiers = by_value
        self._counts = list(accumulate((len(tier.items) for tier in by_value), initial=0))
        self._sums = list(accumulate((t.amount * len(t.items) for t in by_value), initial=ZERO))
        self.items = list(chain.from_iterable(tier.items for tier in by_value))
        self.size = len(self.items)

    def value_of_first(self, count: int) -> Amount:
        tier = bisect_left(self._counts, count)
        surplus = self._counts[tier] - count
        return self._sums[tier] - self._tiers[tier - 1].amount * surplus

    def count_to_reach(self, value: Amount) -> int:
        """The fewest first items that are worth `value` together; all, if they fall short."""
        return bisect_left(range(self.size), value, key=self.value_of_first)


def price_levels(by_value: Sequence[Tier], prices: Prices, available: Bundle) -> list[Level]:
    """The available items that are worth more than they cost, the dearest level first."""
    offered = {item: prices[item] for tier in by_value for item in tier.items if item in available}
    by_price = tiers(offered)
    level_of = {item: level for level, tier in enumerate(by_price) for item in tier.items}
    rankings: list[list[Tier]] = [[] for _ in by_price]
    for value, items in by_value:
        on_offer = sorted(filter(level_of.__contains__, items), key=level_of.__getitem__)
        for level, part in groupby(on_offer, level_of.__getitem__):
            if value > by_price[level].amount:
                rankings[level].append(Tier(value, list(part)))
    return [
        Level(tier.amount, ranking)
        for tier, ranking in zip(by_price, rankings, strict=True)
        if ranking
    ]
