"""XOS valuations: v(S) is the largest sum that a clause gives S."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import final

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.bidder import NOTHING, Bundle, Marginals, Prices, price_of
from xos_auction.core.valuations.base import (
    FrozenMap,
    ItemValues,
    XOSValuation,
    holders,
    item_values,
    profitable,
    sum_over,
)
from xos_auction.core.valuations.choices import Choice, best_bundle


@final
@dataclass(frozen=True, init=False)
class XOS(XOSValuation):
    clauses: tuple[FrozenMap[int, Amount], ...]

    def __init__(self, clauses: Iterable[ItemValues]) -> None:
        object.__setattr__(self, "clauses", tuple(map(item_values, clauses)))

    def value(self, bundle: Bundle) -> Amount:
        return max((sum_over(clause, bundle) for clause in self.clauses), default=ZERO)

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        # The demand is also the demand of the clause that gives it its value.
        return best_bundle(_demand_of(clause, prices, available) for clause in self.clauses)

    def supporting_prices(self, bundle: Bundle) -> Mapping[int, Amount]:
        """The first clause that gives the bundle its value."""
        parts = [clause.select(bundle) for clause in self.clauses]
        best = max(parts, key=lambda part: total(part.values()), default={})
        return {item: best.get(item, ZERO) for item in sorted(bundle)}

    @cached_property
    def support(self) -> Bundle:
        return NOTHING.union(*(clause.domain() for clause in self.clauses))

    def marginals(self) -> Marginals:
        return _XOSMarginals(self.clauses)


def _demand_of(clause: FrozenMap[int, Amount], prices: Prices, available: Bundle) -> Choice:
    items = profitable(clause, prices, available)
    return Choice(items, sum_over(clause, items) - price_of(items, prices))


class _XOSMarginals:
    def __init__(self, clauses: Sequence[FrozenMap[int, Amount]]) -> None:
        self._clauses = [clause.copy() for clause in clauses]
        self._clauses_on = holders([clause.domain() for clause in clauses])
        self._sums = [ZERO] * len(clauses)
        self._value = ZERO

    def gain(self, item: int) -> Amount:
        best = max(self._sums[k] + self._clauses[k][item] for k in self._clauses_on[item])
        return max(ZERO, best - self._value)

    def add(self, item: int, gain: Amount) -> None:
        self._value += gain
        for k in sorted(self._clauses_on[item]):
            self._sums[k] += self._clauses[k][item]
