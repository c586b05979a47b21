"""Asking the bidders: the shortcuts that some offer, and the count of the queries."""

from collections.abc import Sequence
from dataclasses import dataclass

from xos_auction.core.amounts import ZERO, Amount, to_amount
from xos_auction.core.bidder import (
    NOTHING,
    Bidder,
    Bundle,
    Marginals,
    Prices,
    SparseBidder,
    all_items,
)


@dataclass(frozen=True)
class QueryCounts:
    value: int
    demand: int


class CountedBidder:
    """A stand-in that passes every query on and counts it."""

    def __init__(self, bidder: Bidder) -> None:
        self.original = bidder
        self.value_queries = 0
        self.demand_queries = 0

    def value(self, bundle: Bundle) -> Amount:
        self.value_queries += 1
        return to_amount(self.original.value(bundle))

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        self.demand_queries += 1
        return frozenset(self.original.demand(prices, available))


def queries_asked(bidders: Sequence[CountedBidder]) -> QueryCounts:
    return QueryCounts(
        value=sum(bidder.value_queries for bidder in bidders),
        demand=sum(bidder.demand_queries for bidder in bidders),
    )


def uncounted(bidder: Bidder) -> Bidder:
    """The bidder behind a stand-in, for a look at its type. Queries go to the stand-in."""
    return bidder.original if isinstance(bidder, CountedBidder) else bidder


def items_of_interest(bidder: Bidder, items: int) -> Bundle:
    original = uncounted(bidder)
    return original.support if isinstance(original, SparseBidder) else all_items(items)


def marginals_of(bidder: Bidder, items: int) -> Marginals:
    original = uncounted(bidder)
    if not isinstance(original, SparseBidder):
        return _MarginalsByQueries(bidder, NOTHING, ZERO)
    if isinstance(bidder, CountedBidder):
        # The shortcut stands for one value query an item, so the count is the same without it.
        bidder.value_queries += items
    return original.marginals()


@dataclass
class _MarginalsByQueries:
    """Marginal values at one value query each."""

    bidder: Bidder
    bundle: Bundle
    value: Amount

    def gain(self, item: int) -> Amount:
        return self.bidder.value(self.bundle | {item}) - self.value

    def add(self, item: int, gain: Amount) -> None:
        self.bundle = self.bundle | {item}
        self.value += gain
