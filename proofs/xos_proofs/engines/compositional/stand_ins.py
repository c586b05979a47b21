"""What the loop body of the fixed-price auction meets in the induction step."""

from collections.abc import Callable
from typing import Any, NamedTuple

from xos_auction.core.bidder import SparseBidder
from xos_auction.core.outcome import Purchase
from xos_proofs.engines.compositional.opaque import Opaque, Watch
from xos_proofs.engines.compositional.regions import (
    ItemSet,
    Trait,
    regions_with,
)

Regions = frozenset[int]


class Offer(NamedTuple):
    offered: Regions
    bought: Regions


class AnyBidder:
    def __init__(self, watch: Watch, takes: Trait) -> None:
        self.turns: list[tuple[object, Offer]] = []
        self._watch = watch
        self._takes = takes

    def value(self, bundle: object) -> Any:  # Any: it never returns.
        self._watch.refuse("a fixed-price auction asks a value query")

    def demand(self, prices: object, available: Any) -> Any:  # Any: unknown sets pass for bundles.
        bundle = available & ItemSet(self._watch, regions_with(self._takes))
        self.turns.append((prices, Offer(available.regions, bundle.regions)))
        return bundle


class AnySparseBidder(AnyBidder, SparseBidder):
    def __init__(self, watch: Watch, takes: Trait, support: Trait) -> None:
        super().__init__(watch, takes)
        self._support = support

    @property
    def support(self) -> Any:  # Any: as for `demand`.
        return ItemSet(self._watch, regions_with(self._support))

    def marginals(self) -> Any:  # Any: it never returns.
        self._watch.refuse("a fixed-price auction asks for marginal values")


class Cost(Opaque):
    def __init__(self, watch: Watch, regions: Regions, prices: object) -> None:
        self.watch = watch
        self.regions = regions
        self.prices = prices


class Lookup(Opaque):
    def __init__(self, watch: Watch, lookup: Callable[[object], object]) -> None:
        self.watch = watch
        self._lookup = lookup

    def __getitem__(self, key: object) -> object:
        return self._lookup(key)


class Ledger(Opaque):
    """The earlier purchases of one auction. They can be added to, but not read."""

    def __init__(self, watch: Watch) -> None:
        self.watch = watch
        self._writes: list[tuple[object, object]] = []

    def __setitem__(self, number: object, purchase: object) -> None:
        self._writes.append((number, purchase))

    def holds_only(self, number: object, regions: Regions, prices: object) -> bool:
        if len(self._writes) != 1:
            return False
        [(key, purchase)] = self._writes
        if key is not number or not isinstance(purchase, Purchase):
            return False
        parts: tuple[object, object] = purchase
        bundle, cost = parts
        return (
            isinstance(bundle, ItemSet)
            and isinstance(cost, Cost)
            and cost.prices is prices
            and bundle.regions == cost.regions == regions
        )
