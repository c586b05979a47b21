"""Coverage valuations: v(S) is the weight of the elements that the items in S cover."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Final, final

from xos_auction.core.amounts import Amount, AmountLike, to_amount, total
from xos_auction.core.bidder import Bundle, Marginals, Prices
from xos_auction.core.errors import InputError, quoted
from xos_auction.core.valuations.base import (
    FrozenMap,
    SubmodularValuation,
    check_item_numbers,
    sum_over,
)
from xos_auction.core.valuations.coverage_demand import coverage_demand

_NO_ELEMENTS: Final = frozenset[str]()


@final
@dataclass(frozen=True, init=False)
class Coverage(SubmodularValuation):
    covers: FrozenMap[int, frozenset[str]]
    weights: FrozenMap[str, Amount]

    def __init__(
        self, covers: Mapping[int, Iterable[str]], weights: Mapping[str, AmountLike]
    ) -> None:
        check_item_numbers(covers)
        for item, own in covers.items():
            if isinstance(own, str):
                raise InputError(f"item {item}: {quoted(own)} is one element; give a list of them")
        sets = {item: frozenset(elements) for item, elements in covers.items()}
        for elements in sets.values():
            if unweighted := [element for element in elements if element not in weights]:
                raise InputError(f"the element {quoted(min(unweighted))} has no weight")
        amounts = {element: to_amount(weight) for element, weight in weights.items()}
        object.__setattr__(self, "covers", FrozenMap(sets))
        object.__setattr__(self, "weights", FrozenMap(amounts))

    def value(self, bundle: Bundle) -> Amount:
        return sum_over(self.weights, _NO_ELEMENTS.union(*self.covers.select(bundle).values()))

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        return coverage_demand(self.covers.select(available), self.weights, prices)

    @cached_property
    def support(self) -> Bundle:
        return self.covers.domain()

    def marginals(self) -> Marginals:
        return _CoverageMarginals(self)


class _CoverageMarginals:
    def __init__(self, valuation: Coverage) -> None:
        self._covers = valuation.covers.copy()
        self._weights = valuation.weights.copy()
        self._uncovered = set(self._weights)

    def gain(self, item: int) -> Amount:
        return total(self._weights[element] for element in self._covers[item] & self._uncovered)

    def add(self, item: int, gain: Amount) -> None:
        self._uncovered.difference_update(self._covers[item])
