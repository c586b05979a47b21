"""The allocation that a lemma compares an auction with."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.bidder import Bidder, Bundle
from xos_auction.core.valuations.base import XOSValuation

SupportingPrices: TypeAlias = Mapping[int, Amount]


@dataclass(frozen=True)
class Benchmark:
    """Disjoint bundles, and prices q with q(S) ≤ v_i(S) for every part S of bidder i's bundle."""

    bundles: tuple[Bundle, ...]
    q: SupportingPrices


def benchmark_of(bidders: Sequence[Bidder], bundles: Sequence[Bundle]) -> Benchmark:
    """With the shipped supporting prices. Only XOS bidders may hold items."""
    q: dict[int, Amount] = {}
    for bidder, bundle in zip(bidders, bundles, strict=True):
        if bundle:
            if not isinstance(bidder, XOSValuation):
                raise TypeError("only an XOS bidder has supporting prices")
            q |= bidder.supporting_prices(bundle)
    return Benchmark(tuple(bundles), q)


def worth(items: Iterable[int], q: SupportingPrices) -> Amount:
    """Σ q_j. An item outside the benchmark counts 0."""
    return total(q.get(item, ZERO) for item in items)


def welfare_of(bidders: Sequence[Bidder], bundles: Sequence[Bundle]) -> Amount:
    return total(bidder.value(bundle) for bidder, bundle in zip(bidders, bundles, strict=True))
