"""The rule for a demand query, on plain numbers and by going through every bundle."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

from xos_auction.core.amounts import Amount, total
from xos_auction.core.bidder import Bidder, Bundle, Prices, price_of


def subsets(items: Iterable[int]) -> list[Bundle]:
    """In the order of the tie rule: the fewest items first, then the smallest sorted list."""
    ascending = sorted(items)
    sizes = range(len(ascending) + 1)
    return [frozenset(subset) for size in sizes for subset in combinations(ascending, size)]


@dataclass(frozen=True)
class WithTieWeights:
    """A plain bidder that breaks ties in demand by weights."""

    valuation: Bidder
    tie_weights: tuple[Amount, ...]

    def value(self, bundle: Bundle) -> Amount:
        return self.valuation.value(bundle)

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        def rank(bundle: Bundle) -> tuple[Amount, int, Amount]:
            weight = total(self.tie_weights[item] for item in bundle)
            return self.value(bundle) - price_of(bundle, prices), -len(bundle), weight

        return max(subsets(available), key=rank)
