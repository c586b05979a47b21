"""XOS valuations: v(S) is the largest sum that a clause gives S."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import final

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.bidder import NOTHING, Bundle, Marginals, Prices, price_of
from xos_auction.core.valuations.base import (
    Choice,
    FrozenMap,
    ItemValues,
    XOSValuation,
    best_bundle,
    choice,
    item_values,
)


@final
@dataclass(frozen=True, init=False)
class XOS(XOSValuation):
    clauses: tuple[FrozenMap[int, Amount], ...]

    def __init__(self, clauses: Iterable[ItemValues]) -> None:
        object.__setattr__(self, "clauses", tuple(map(item_values, clauses)))

    def value(self, bundle: Bundle) -> Amount:
        return max((total(clause.select(bundle).values()) for clause in self.clauses), default=ZERO)

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        # The demand is also the demand of the clause that gives it its value.
        return best_bundle(_profitable(clause.select(available), prices) for clause in self.clauses)

    def supporting_prices(self, bundle: Bundle) -> Mapping[int, Amount]:
        """The first clause that gives the bundle its value."""
        parts = [clause.select(bundle) for clause in self.clauses]
        best = max(parts, key=lambda part: total(part.values()), default={})
        return {item: best.get(item, ZERO) for item in sorted(bundle)}

    @cached_property
    def support(self) -> Bundle:
        return NOTHING.union(*self.clauses)

    def marginals(self) -> Marginals:
        return _XOSMarginals(self.clauses)


def _profitable(values: Mapping[int, Amount], prices: Prices) -> Choice:
    items = [item for item, value in values.items() if value > prices[item]]
    return choice(items, total(values[item] for item in items) - price_of(items, prices))


class _XOSMarginals:
    def __init__(self, clauses: Sequence[Mapping[int, Amount]]) -> None:
        self._entries: dict[int, list[tuple[int, Amount]]] = defaultdict(list)
        for number, clause in enumerate(clauses):
            for item, value in clause.items():
                self._entries[item].append((number, value))
        self._sums = [ZERO] * len(clauses)
        self._value = ZERO

    def gain(self, item: int) -> Amount:
        best = max(self._sums[number] + value for number, value in self._entries[item])
        return max(ZERO, best - self._value)

    def add(self, item: int, gain: Amount) -> None:
        for number, value in self._entries[item]:
            self._sums[number] += value
            self._value = max(self._value, self._sums[number])
