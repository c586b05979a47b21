"""Items grouped by price and ranked by value: the input of budget-additive demand."""

from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from itertools import chain, groupby
from typing import NamedTuple

from xos_auction.core.amounts import ZERO, Amount
from xos_auction.core.bidder import Bundle, Prices
from xos_auction.core.valuations.scaled import (
    Numerator,
    Scaled,
    Sums,
    highest_first,
    rounded_up,
    running_sums,
    scaled,
)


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


class Row(NamedTuple):
    """Items that are worth more than they cost, in levels, the dearest first.

    A level has one price. In it the most valuable come first, and the lowest number among equals.
    """

    items: Sequence[int]
    ends: Set[int]
    """The place after each level."""
    worth: Sums
    cost: Sums

    def span(self, start: int, stop: int) -> Sequence[int]:
        return self.items[start:stop]


def contenders(
    by_value: Sequence[int], values: Scaled, budget: Amount, prices: Prices, available: Bundle
) -> list[int]:
    """The available items, but for those after a run of their own price that fills the budget."""
    value, cap = values.numerators, rounded_up(budget * values.denominator)
    kept: list[int] = []
    filled: Numerator = 0
    run_price, is_full = (ZERO,), False
    for item in by_value:
        if item in available:
            if prices[item] not in run_price:  # Unlike `!=`, this is quick for the same object.
                run_price, filled, is_full = (prices[item],), 0, False
            if not is_full:
                kept.append(item)
                filled += value[item]
                is_full = filled >= cap
    return kept


def row_of(by_value: Sequence[int], values: Scaled, prices: Prices) -> Row:
    asked = scaled({item: prices[item] for item in frozenset(by_value)})
    (value, value_unit), (price, price_unit) = values, asked
    paying = [item for item in by_value if value[item] * price_unit > price[item] * value_unit]
    items = highest_first(paying, asked)
    size = len(items)
    ends = {k for k in range(size) if k > 0 and price[items[k]] != price[items[k - 1]]} | {size}
    return Row(items, ends, running_sums(items, values), running_sums(items, asked))
