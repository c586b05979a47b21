"""The greedy allocation of Step 3."""

from collections.abc import Sequence
from dataclasses import dataclass

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.bidder import (
    NOTHING,
    Bidder,
    Bundle,
    Marginals,
    SparseBidder,
    items_of_interest,
)


@dataclass(frozen=True)
class Allocation:
    bundles: tuple[Bundle, ...]
    welfare: Amount


def greedy(bidders: Sequence[Bidder], items: int) -> Allocation:
    """Give each item in turn to the bidder whose value it raises most, the first on a tie."""
    if not bidders:
        return Allocation((), ZERO)
    marginals = [_marginals_of(bidder) for bidder in bidders]
    bundles: list[list[int]] = [[] for _ in bidders]
    gains: list[Amount] = []
    for item, interested in enumerate(_interested_bidders(bidders, items)):
        # An item that raises nobody's value goes to the first bidder, interested or not.
        winner, best = 0, ZERO
        for number in interested:
            gain = marginals[number].gain(item)
            if number == 0 or (gain is not best and gain > best):
                winner, best = number, gain
        if winner in interested:
            marginals[winner].add(item)
        bundles[winner].append(item)
        gains.append(best)
    return Allocation(tuple(map(frozenset, bundles)), total(gains))


def _interested_bidders(bidders: Sequence[Bidder], items: int) -> list[list[int]]:
    interested: list[list[int]] = [[] for _ in range(items)]
    for number, bidder in enumerate(bidders):
        for item in items_of_interest(bidder, items):
            interested[item].append(number)
    return interested


def _marginals_of(bidder: Bidder) -> Marginals:
    return bidder.marginals() if isinstance(bidder, SparseBidder) else _ByValueQueries(bidder)


class _ByValueQueries:
    """Marginal values at one value query each."""

    def __init__(self, bidder: Bidder) -> None:
        self._bidder = bidder
        self._bundle = NOTHING
        self._value = self._value_with_item = ZERO

    def gain(self, item: int) -> Amount:
        self._value_with_item = self._bidder.value(self._bundle | {item})
        return self._value_with_item - self._value

    def add(self, item: int) -> None:
        self._bundle |= {item}
        self._value = self._value_with_item
