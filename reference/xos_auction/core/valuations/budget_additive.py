"""Budget-additive valuations: v(S) is the sum over S, capped at a budget."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import final

from xos_auction.core.amounts import ZERO, Amount, AmountLike, to_amount
from xos_auction.core.bidder import Bundle, Marginals, Prices
from xos_auction.core.valuations.base import (
    FrozenMap,
    ItemValues,
    SubmodularValuation,
    item_values,
    sum_over,
)
from xos_auction.core.valuations.budget_demand import budget_demand
from xos_auction.core.valuations.price_levels import contenders, row_of
from xos_auction.core.valuations.scaled import Scaled, highest_first, scaled


@final
@dataclass(frozen=True, init=False)
class BudgetAdditive(SubmodularValuation):
    values: FrozenMap[int, Amount]
    budget: Amount

    def __init__(self, values: ItemValues, budget: AmountLike) -> None:
        object.__setattr__(self, "values", item_values(values))
        object.__setattr__(self, "budget", to_amount(budget))

    def value(self, bundle: Bundle) -> Amount:
        return min(self.budget, sum_over(self.values, bundle))

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        items = contenders(self._by_value, self._scaled, self.budget, prices, available)
        return budget_demand(row_of(items, self._scaled, prices), self.budget)

    @cached_property
    def support(self) -> Bundle:
        return self.values.domain()

    def marginals(self) -> Marginals:
        return _BudgetMarginals(self.values.copy(), self.budget)

    @cached_property
    def _scaled(self) -> Scaled:
        return scaled(self.values.copy())

    @cached_property
    def _by_value(self) -> list[int]:
        return highest_first(tuple(sorted(self.support)), self._scaled)


class _BudgetMarginals:
    def __init__(self, values: Mapping[int, Amount], budget: Amount) -> None:
        self._values = values
        self._unspent = budget
        self._is_spent = False

    def gain(self, item: int) -> Amount:
        return ZERO if self._is_spent else min(self._unspent, self._values[item])

    def add(self, item: int, gain: Amount) -> None:
        if not self._is_spent:
            self._unspent -= gain
            self._is_spent = not self._unspent
