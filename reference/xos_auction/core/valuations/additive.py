"""Additive valuations: v(S) is the sum over S."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import final

from xos_auction.core.amounts import Amount
from xos_auction.core.bidder import Bundle, Marginals, Prices
from xos_auction.core.valuations.base import (
    FrozenMap,
    ItemValues,
    SubmodularValuation,
    item_values,
    profitable,
    sum_over,
)


@final
@dataclass(frozen=True, init=False)
class Additive(SubmodularValuation):
    values: FrozenMap[int, Amount]

    def __init__(self, values: ItemValues) -> None:
        object.__setattr__(self, "values", item_values(values))

    def value(self, bundle: Bundle) -> Amount:
        return sum_over(self.values, bundle)

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        return profitable(self.values, prices, available)

    @cached_property
    def support(self) -> Bundle:
        return self.values.domain()

    def marginals(self) -> Marginals:
        return _AdditiveMarginals(self.values.copy())


class _AdditiveMarginals:
    def __init__(self, values: Mapping[int, Amount]) -> None:
        self._values = values

    def gain(self, item: int) -> Amount:
        return self._values[item]

    def add(self, item: int, gain: Amount) -> None:
        """An item's gain does not depend on the bundle."""
