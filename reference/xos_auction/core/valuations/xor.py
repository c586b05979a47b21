"""XOR bids: v(S) is the largest bid whose items all lie in S. They spell any monotone valuation."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, final

from xos_auction.core.amounts import ZERO, Amount, AmountLike, to_amount
from xos_auction.core.bidder import NOTHING, Bundle, Marginals, Prices, price_of
from xos_auction.core.errors import InputError
from xos_auction.core.valuations.base import Valuation, check_item_numbers, holders
from xos_auction.core.valuations.choices import Choice, best_bundle


class Bid(NamedTuple):
    items: Bundle
    value: Amount


@final
@dataclass(frozen=True, init=False)
class XOR(Valuation):
    bids: tuple[Bid, ...]

    def __init__(self, bids: Iterable[tuple[Iterable[int], AmountLike]]) -> None:
        exact = tuple(Bid(frozenset(items), to_amount(value)) for items, value in bids)
        for bid in exact:
            check_item_numbers(bid.items)
            if not bid.items and bid.value > 0:
                raise InputError("a bid with no items cannot have a positive value")
        object.__setattr__(self, "bids", exact)

    def value(self, bundle: Bundle) -> Amount:
        return max((bid.value for bid in self.bids if bid.items <= bundle), default=ZERO)

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        return best_bundle(
            Choice(bid.items, bid.value - price_of(bid.items, prices))
            for bid in self.bids
            if bid.items <= available
        )

    def is_known_xos(self) -> bool:
        """Bids on single items are a unit-demand valuation."""
        return all(len(bid.items) == 1 for bid in self.bids if bid.value > 0)

    @cached_property
    def support(self) -> Bundle:
        return NOTHING.union(*(bid.items for bid in self.bids))

    def marginals(self) -> Marginals:
        return _XORMarginals(self.bids)


class _XORMarginals:
    def __init__(self, bids: Sequence[Bid]) -> None:
        self._bids = bids
        self._bids_on = holders([bid.items for bid in bids])
        self._missing = [len(bid.items) for bid in bids]
        self._value = ZERO

    def gain(self, item: int) -> Amount:
        completed = {number for number in self._bids_on[item] if self._missing[number] == 1}
        best = max((self._bids[number].value for number in completed), default=ZERO)
        return max(ZERO, best - self._value)

    def add(self, item: int, gain: Amount) -> None:
        self._value += gain
        for number in sorted(self._bids_on[item]):
            self._missing[number] -= 1
