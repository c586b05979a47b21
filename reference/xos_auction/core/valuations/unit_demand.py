"""Unit-demand valuations: v(S) is the value of the best item in S."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import final

from xos_auction.core.amounts import ZERO, Amount
from xos_auction.core.bidder import Bundle, Marginals, Prices
from xos_auction.core.valuations.base import (
    FrozenMap,
    ItemValues,
    SubmodularValuation,
    item_values,
)
from xos_auction.core.valuations.choices import Choice, best_bundle


@final
@dataclass(frozen=True, init=False)
class UnitDemand(SubmodularValuation):
    values: FrozenMap[int, Amount]

    def __init__(self, values: ItemValues) -> None:
        object.__setattr__(self, "values", item_values(values))

    def value(self, bundle: Bundle) -> Amount:
        return max(self.values.select(bundle).values(), default=ZERO)

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        offered = self.values.select(available)
        return best_bundle(
            Choice(frozenset({item}), offered[item] - prices[item]) for item in sorted(offered)
        )

    @cached_property
    def support(self) -> Bundle:
        return self.values.domain()

    def marginals(self) -> Marginals:
        return _UnitDemandMarginals(self.values.copy())


class _UnitDemandMarginals:
    def __init__(self, values: Mapping[int, Amount]) -> None:
        self._values = values
        self._best = ZERO

    def gain(self, item: int) -> Amount:
        return max(ZERO, self._values[item] - self._best)

    def add(self, item: int, gain: Amount) -> None:
        self._best = max(self._best, self._values[item])
