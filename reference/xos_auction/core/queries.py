"""Counting the queries that a mechanism asks."""

from collections.abc import Sequence
from dataclasses import dataclass

from xos_auction.core.amounts import Amount, to_amount
from xos_auction.core.bidder import Bidder, Bundle, Marginals, Prices, SparseBidder


@dataclass(frozen=True)
class QueryCounts:
    value: int
    demand: int


class QueryCounter:
    """Stand-ins for the bidders that pass every query on and count it."""

    def __init__(self, bidders: Sequence[Bidder], items: int) -> None:
        self.bidders = tuple(
            _CountedSparse(bidder, items) if isinstance(bidder, SparseBidder) else _Counted(bidder)
            for bidder in bidders
        )

    def counts(self) -> QueryCounts:
        return QueryCounts(
            value=sum(bidder.value_queries for bidder in self.bidders),
            demand=sum(bidder.demand_queries for bidder in self.bidders),
        )


def uncounted(bidder: Bidder) -> Bidder:
    """The bidder behind a stand-in, for a look at its type. Queries go to the stand-in."""
    return bidder.original if isinstance(bidder, _Counted) else bidder


class _Counted:
    def __init__(self, bidder: Bidder) -> None:
        self.original = bidder
        self.value_queries = self.demand_queries = 0

    def value(self, bundle: Bundle) -> Amount:
        self.value_queries += 1
        return to_amount(self.original.value(bundle))

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        self.demand_queries += 1
        return frozenset(self.original.demand(prices, available))


class _CountedSparse(_Counted, SparseBidder):
    def __init__(self, bidder: SparseBidder, items: int) -> None:
        super().__init__(bidder)
        self._sparse = bidder
        self._items = items

    @property
    def support(self) -> Bundle:
        return self._sparse.support

    def marginals(self) -> Marginals:
        # The shortcut stands for one value query an item, so the count is the same without it.
        self.value_queries += self._items
        return self._sparse.marginals()
